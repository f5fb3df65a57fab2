package mail

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"regexp"
	"slices"
	"strings"

	"flsusers/internal/account"
)

// Refusal is why a mail did not go out.
type Refusal struct {
	Outcome account.MailOutcome
	// IsPermanent means that the server says not to try again.
	IsPermanent bool
	// Reason is for administrators, and holds no address.
	Reason string
	// Summary is for the log. It leaves out the server's words about a recipient, which may name a person.
	Summary string
}

func (r *Refusal) Error() string { return r.Reason }

func notSendable(reason string) *Refusal {
	return &Refusal{Outcome: account.MailRefused, Reason: reason, Summary: reason}
}

// step is where in a session something failed.
type step int

const (
	connecting step = iota
	namingSender
	namingRecipient
	sendingContent
)

var (
	enhancedStatus = regexp.MustCompile(`^[45]\.\d+\.\d+`)
	anyAddress     = regexp.MustCompile(`[^\s<>]+@[^\s<>]+`)
	// aboutRecipient are the statuses of RFC 3463 and its successors which say, after their class, that the mailbox or
	// its domain does not exist, is closed, or cannot be spelled.
	aboutRecipient = []string{"1.1", "1.2", "1.3", "1.4", "1.6", "1.10", "2.1", "6.7"}
	// aboutRecipientForNow are greylisting and a full mailbox. As permanent ones, providers also use them for our own quota.
	aboutRecipientForNow = []string{"2.0", "2.2"}
)

// outcomeOf goes by no word, since each provider has its own. What is not plain is left to the other mails to tell.
func outcomeOf(at step, isPermanent bool, status string) account.MailOutcome {
	_, subject, _ := strings.Cut(status, ".")
	switch {
	case at < namingRecipient: // The server has heard nothing of this mail yet.
		return account.MailHeldUp
	case at > namingRecipient:
		return account.MailDoubted
	case isPermanent && slices.Contains(aboutRecipient, subject):
		return account.MailRefused
	case !isPermanent && slices.Contains(slices.Concat(aboutRecipient, aboutRecipientForNow), subject):
		return account.MailDeferred
	}
	return account.MailDoubted
}

const longestReason = 300

func classify(at step, err error, recipient string) *Refusal {
	if refusal, isKnown := errors.AsType[*Refusal](err); isKnown {
		return refusal
	}
	answer, isAnswer := errors.AsType[*textproto.Error](err)
	if !isAnswer {
		reason := plain(err.Error(), recipient) + adviceOn(err)
		return &Refusal{Outcome: outcomeOf(at, false, ""), Reason: reason, Summary: reason}
	}
	const firstPermanent = 500
	status, isPermanent := enhancedStatus.FindString(answer.Msg), answer.Code >= firstPermanent
	reason := fmt.Sprintf("%d %s%s", answer.Code, plain(answer.Msg, recipient), adviceOn(err))
	refusal := &Refusal{Outcome: outcomeOf(at, isPermanent, status), IsPermanent: isPermanent, Reason: reason, Summary: reason}
	if at >= namingRecipient {
		refusal.Summary = strings.TrimSpace(fmt.Sprint(answer.Code, " ", status))
	}
	return refusal
}

// plain makes one short line of a server's words, without addresses.
func plain(text, recipient string) string {
	if recipient != "" {
		text = strings.ReplaceAll(text, recipient, "…")
	}
	words := []rune(anyAddress.ReplaceAllString(oneLine(strings.ToValidUTF8(text, "?")), "…"))
	return string(words[:min(len(words), longestReason)])
}

func adviceOn(err error) string {
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return ". The server's certificate is not trusted. SSL_CERT_FILE can name the authority that signed it."
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return ". This port does not start with TLS. Try smtp:// instead of smtps://."
	}
	if _, ok := errors.AsType[*net.OpError](err); ok {
		return ". Check the host and the port in --smtp-url."
	}
	switch {
	case isAboutSignIn(err):
		return ". Check the user and the password in --smtp-url."
	case strings.Contains(err.Error(), "does not support STARTTLS"):
		return ". For a relay in a network of your own, add ?starttls=off to --smtp-url."
	}
	return ""
}

// isAboutSignIn goes by go-mail's words, since it has no type for that.
func isAboutSignIn(err error) bool {
	return strings.Contains(err.Error(), "SMTP AUTH")
}

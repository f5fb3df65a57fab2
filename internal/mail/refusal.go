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
	// Outcome is MailRefused, MailDeferred or MailHeldUp.
	Outcome account.MailOutcome
	// IsAtRecipient means that the server was content until it heard the recipient.
	IsAtRecipient bool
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
	startingContent
	sendingContent
)

// reply is a server's refusal, such as 550 5.1.1 User unknown.
type reply struct {
	code int
	// status is the enhanced code of RFC 3463, or empty.
	status, text string
}

var (
	enhancedStatus = regexp.MustCompile(`^[45]\.\d+\.\d+`)
	anyAddress     = regexp.MustCompile(`[^\s<>]+@[^\s<>]+`)
	// Postfix holds back its refusals of the client, the greeting and the sender until the recipient is named.
	blamesUs        = regexp.MustCompile(`(?i)\b(helo|ehlo|client host|sender|from address)\b`)
	blamesSettings  = regexp.MustCompile(`(?i)relay|authenticat|authori[sz]|log ?in|limit|too many|b(lack|lock) ?list|blocked|denied`)
	blamesContent   = regexp.MustCompile(`(?i)spam|virus|content`)
	blamesRecipient = regexp.MustCompile(`(?i)recipient address rejected`)
	// recipientStatuses say that the mailbox or its domain does not exist, is closed or full, or cannot be spelled.
	recipientStatuses = []string{"5.1.1", "5.1.2", "5.1.3", "5.1.4", "5.1.6", "5.1.10", "5.2.1", "5.2.2", "5.6.7"}
)

// outcome drops a mail only if the reply is plainly about its recipient or its content. In doubt, the trouble is ours.
func (r reply) outcome(at step) account.MailOutcome {
	const closing = 421
	isPermanent := r.code >= 500
	switch {
	case at != namingRecipient && at != sendingContent, r.code == closing, blamesUs.MatchString(r.text):
		return account.MailHeldUp
	case isPermanent && (r.refusesRecipient(at) || r.refusesContent(at)):
		return account.MailRefused
	case !isPermanent && at == namingRecipient && r.mayBeAboutRecipient():
		return account.MailDeferred
	}
	return account.MailHeldUp
}

func (r reply) mayBeAboutRecipient() bool {
	return blamesRecipient.MatchString(r.text) || r.isAboutMailbox() || !blamesSettings.MatchString(r.text)
}

func (r reply) isAboutMailbox() bool {
	return strings.HasPrefix(r.status, "4.1.") || strings.HasPrefix(r.status, "4.2.")
}

func (r reply) refusesRecipient(at step) bool {
	if slices.Contains(recipientStatuses, r.status) {
		return true
	}
	// 5.7 is a matter of policy: Postfix also words a missing password so.
	isNamed := blamesRecipient.MatchString(r.text) && !strings.HasPrefix(r.status, "5.7.")
	return at == namingRecipient && (isNamed || r.isVague() && slices.Contains([]int{501, 550, 551, 552, 553}, r.code))
}

func (r reply) refusesContent(at step) bool {
	isNamed := strings.HasPrefix(r.status, "5.6.") || r.status == "5.3.4" || r.status == "5.2.3"
	return at == sendingContent && (isNamed || blamesContent.MatchString(r.text) && !blamesSettings.MatchString(r.text))
}

// isVague is for servers that give no enhanced status, or one that says nothing.
func (r reply) isVague() bool {
	return slices.Contains([]string{"", "5.0.0", "5.1.0"}, r.status) && !blamesSettings.MatchString(r.text)
}

const longestReason = 300

func classify(at step, err error, recipient string) *Refusal {
	answer, isAnswer := errors.AsType[*textproto.Error](err)
	if !isAnswer {
		reason := plain(err.Error(), recipient) + adviceOn(err)
		return &Refusal{Outcome: account.MailHeldUp, Reason: reason, Summary: reason}
	}
	r := reply{code: answer.Code, status: enhancedStatus.FindString(answer.Msg), text: plain(answer.Msg, recipient)}
	reason := fmt.Sprintf("%d %s%s", r.code, r.text, adviceOn(err))
	refusal := &Refusal{Outcome: r.outcome(at), IsAtRecipient: at == namingRecipient, Reason: reason, Summary: reason}
	if at >= namingRecipient {
		refusal.Summary = strings.TrimSpace(fmt.Sprint(r.code, " ", r.status))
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
	switch text := err.Error(); {
	case strings.Contains(text, "SMTP AUTH"):
		return ". Check the user and the password in --smtp-url."
	case strings.Contains(text, "does not support STARTTLS"):
		return ". For a relay in a network of your own, add ?starttls=off to --smtp-url."
	}
	return ""
}

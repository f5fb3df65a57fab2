package mail

import (
	"net/textproto"
	"strconv"
	"strings"
	"testing"

	"flsusers/internal/account"
)

func TestWhoseTroubleAReplyIs(t *testing.T) {
	const dropped, deferred, held = account.MailRefused, account.MailDeferred, account.MailHeldUp
	for _, c := range []struct {
		name  string
		at    step
		reply string
		want  account.MailOutcome
	}{
		{"Postfix: unknown user", namingRecipient, "550 5.1.1 <sender@a.test>: Recipient address rejected: User unknown in relay recipient table", dropped},
		{"Postfix: no full address", namingRecipient, "504 5.5.2 <sender@a.test>: Recipient address rejected: need fully-qualified address", dropped},
		{"Exim: unknown user", namingRecipient, "550 Unrouteable address", dropped},
		{"Microsoft: unknown user", namingRecipient, "550 5.4.1 Recipient address rejected: Access denied", dropped},
		{"Postfix: content", sendingContent, "550 5.7.1 message content rejected", dropped},
		{"too large", sendingContent, "552 5.3.4 Message size exceeds fixed limit", dropped},

		{"greylisting", namingRecipient, "450 4.2.0 <sender@a.test>: Recipient address rejected: Greylisted", deferred},
		{"a full mailbox", namingRecipient, "452 4.2.2 Over the storage limit", deferred},

		{"Postfix: greeting", namingRecipient, "504 5.5.2 <host>: Helo command rejected: need fully-qualified hostname", held},
		{"Postfix: greeting, for now", namingRecipient, "450 4.7.1 <host>: Helo command rejected: Host not found", held},
		{"Postfix: sender", namingRecipient, "553 5.7.1 <fls@a.test>: Sender address rejected: not owned by user", held},
		{"Postfix: unknown sender", namingRecipient, "550 5.1.0 <fls@a.test>: Sender address rejected: User unknown", held},
		{"Postfix: client", namingRecipient, "554 5.7.1 <unknown[192.0.2.1]>: Client host rejected: Access denied", held},
		{"Postfix: no password", namingRecipient, "554 5.7.1 <sender@a.test>: Recipient address rejected: Access denied", held},
		{"Postfix: relay", namingRecipient, "454 4.7.1 <sender@a.test>: Relay access denied", held},
		{"Exim: relay", namingRecipient, "550 relay not permitted", held},
		{"Gmail: daily limit at the recipient", namingRecipient, "550 5.4.5 Daily user sending limit exceeded", held},
		{"Gmail: daily limit at the content", sendingContent, "550 5.4.5 Daily user sending quota exceeded", held},
		{"Microsoft: send as", sendingContent, "554 5.2.252 SendAsDenied; a@a.test not allowed to send as b@a.test; message content", held},
		{"the server is closing", namingRecipient, "421 4.3.2 Shutting down", held},
		{"the disk is full", sendingContent, "452 4.3.1 Insufficient system storage", held},
		{"a wrong password", connecting, "535 5.7.8 Authentication failed", held},
		{"the sender at once", namingSender, "550 5.1.1 Unknown", held},
	} {
		t.Run(c.name, func(t *testing.T) {
			code, _ := strconv.Atoi(c.reply[:3])
			refusal := classify(c.at, &textproto.Error{Code: code, Msg: c.reply[4:]}, "sender@a.test")
			if refusal.Outcome != c.want || strings.Contains(refusal.Reason+refusal.Summary, "@") {
				t.Errorf("got %+v, want %s and no address", *refusal, c.want)
			}
		})
	}
}

package mail

import (
	"net/textproto"
	"strconv"
	"strings"
	"testing"

	"flsusers/internal/account"
)

func TestWhoseTroubleAReplyIs(t *testing.T) {
	const refused, deferred, doubted, held = account.MailRefused, account.MailDeferred, account.MailDoubted, account.MailHeldUp
	for _, c := range []struct {
		name  string
		at    step
		reply string
		want  account.MailOutcome
	}{
		{"an unknown user", namingRecipient, "550 5.1.1 <sender@a.test>: Recipient address rejected: User unknown", refused},
		{"the same in German", namingRecipient, "550 5.1.1 Absender, bitte prüfen Sie den Empfänger", refused},
		{"a domain without mail", namingRecipient, "556 5.1.10 Null MX", refused},
		{"greylisting", namingRecipient, "450 4.2.0 <sender@a.test>: Recipient address rejected: Greylisted", deferred},
		{"a full mailbox", namingRecipient, "452 4.2.2 Over the storage limit", deferred},

		{"no status", namingRecipient, "550 Unrouteable address", doubted},
		{"words alone", namingRecipient, "550 5.4.1 Recipient address rejected: Access denied", doubted},
		{"a status that is not plain", namingRecipient, "501 5.1.5 Recipient address reserved", doubted},
		{"a quota", namingRecipient, "554 5.2.2 mailbox full", doubted},
		{"the sender, held back", namingRecipient, "450 4.1.8 <fls@a.test>: Sender address rejected: Domain not found", doubted},
		{"a recipient's status after the content", sendingContent, "550 5.1.1 Unknown", doubted},
		{"the content", sendingContent, "552 5.3.4 Message size exceeds fixed limit", doubted},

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

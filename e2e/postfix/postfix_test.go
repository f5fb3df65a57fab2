//go:build postfix

// Package postfix sends mail through a real Postfix, which only starts as root.
package postfix

import (
	"fmt"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func TestPostfix(t *testing.T) {
	program := Build(t)
	for name, test := range map[string]func(*testing.T, Program){
		"a strict HELO and an umlaut domain":      testStrictHELOAndUmlauts,
		"a refused sender that is later allowed":  testRefusedSender,
		"an unknown and a deferred recipient":     testSingleRecipients,
		"replies that only other mails explain":   testUnclearReplies,
		"a password, after STARTTLS":              testPassword,
		"XOAUTH2":                                 testTokens,
		"a restart of each side among many mails": testRestarts,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, program)
		})
	}
}

func (p *postfix) flags(from string) []string {
	return []string{"--demo", "--database-url", dbtest.Empty(p.t), "--request-timeout", "1m", "--smtp-url", "smtp://" + p.address, "--mail-from", from}
}

func invite(service *Process, address string) (id string) {
	id = service.NewUser(address, Vars{"notificationEmail": address})
	Equal(service.T, service.Act("inviteUser", Vars{"id": id}).Outcome(), "ok")
	return id
}

func awaitDelivery(service *Process, id string, parts ...string) {
	service.T.Helper()
	for _, part := range parts {
		Eventually(service.T, "the delivery says "+part, func() bool {
			return strings.Contains(service.GraphQL(`query($id: UUID!) { user(id: $id) { deliveries { state reason } } }`, Vars{"id": id}).Body, part)
		})
	}
}

func trouble(service *Process) string {
	return service.GraphQL(`{ service { mailTrouble { reason } } }`, nil).Text("data.service.mailTrouble.reason")
}

func testStrictHELOAndUmlauts(t *testing.T, program Program) {
	p := startPostfix(t)
	service := program.Serve(t, p.flags("Segelfluggruppe Zürich <vorstand@segelflug-zürich.test>")...)
	awaitDelivery(service, invite(service, "kasse@segelflug-zürich.test"), "SENT")
	p.await("kasse@xn--segelflug-zrich-9vb.test")
	Contains(t, p.log(), "from=<vorstand@xn--segelflug-zrich-9vb.test>")
	awaitDelivery(service, invite(service, "jürg@club.test"), "REFUSED", "before the @")

	p.stop()
	p.start("smtputf8_enable = yes")
	invite(service, "rené@club.test")
	p.await("rené@club.test")
}

func testRefusedSender(t *testing.T, program Program) {
	for setting, reason := range map[string]string{
		"smtpd_sender_restrictions": "Sender address rejected",
		"smtpd_client_restrictions": "Client host rejected",
		"smtpd_helo_restrictions":   "Helo command rejected",
	} {
		t.Run(setting, func(t *testing.T) {
			t.Parallel()
			p := startPostfix(t, setting+" = reject")
			service := program.Serve(t, p.flags("fls@club.test")...)
			id := invite(service, "member@club.test")
			Eventually(t, "administrators are told", func() bool { return strings.Contains(trouble(service), reason) })
			awaitDelivery(service, id, "QUEUED")

			p.stop()
			p.start(setting + " =")
			p.await("member@club.test")
			awaitDelivery(service, id, "SENT")
			Equal(t, trouble(service), "")
		})
	}
}

func testSingleRecipients(t *testing.T, program Program) {
	p := startPostfix(t, "smtpd_recipient_restrictions = check_recipient_access inline:{ { full@club.test = 452 4.2.2 Mailbox full } }")
	service := program.Serve(t, p.flags("fls@club.test")...)
	invite(service, "first@club.test")
	unknown, full := invite(service, "unknown@club.test"), invite(service, "full@club.test")
	awaitDelivery(service, unknown, "REFUSED", "User unknown")
	awaitDelivery(service, full, "QUEUED", "Mailbox full")
	invite(service, "last@club.test")
	p.await("first@club.test")
	p.await("last@club.test")
	Equal(t, trouble(service), "")

	p.stop()
	p.start("smtpd_recipient_restrictions =")
	p.await("full@club.test")
	Equal(t, p.delivered(), map[string]int{"first@club.test": 1, "full@club.test": 1, "last@club.test": 1})
}

func testUnclearReplies(t *testing.T, program Program) {
	const refusal = "554 5.2.0 Kontingent aufgebraucht"
	p := startPostfix(t, "smtpd_end_of_data_restrictions = check_sender_access static:{ "+refusal+" }")
	service := program.Serve(t, p.flags("fls@club.test")...)
	first, second := invite(service, "first@club.test"), invite(service, "second@club.test")
	Eventually(t, "administrators are told", func() bool { return strings.Contains(trouble(service), "Kontingent") })

	p.stop()
	p.start("smtpd_end_of_data_restrictions = check_recipient_access inline:{ { odd@club.test = " + refusal + " } }")
	awaitDelivery(service, first, "SENT")
	awaitDelivery(service, second, "SENT")
	odd := invite(service, "odd@club.test")
	awaitDelivery(service, odd, "Kontingent")
	awaitDelivery(service, invite(service, "last@club.test"), "SENT")
	awaitDelivery(service, odd, "REFUSED")
	Eventually(t, "the banner is gone", func() bool { return trouble(service) == "" })
}

func testRestarts(t *testing.T, program Program) {
	const members = 150
	p := startPostfix(t)
	flags := p.flags("fls@club.test")
	service := program.Serve(t, flags...)
	for i := range members {
		invite(service, fmt.Sprintf("member%d@club.test", i))
		switch i {
		case members / 3:
			p.await("member0@club.test")
			p.stop()
		case members * 2 / 3:
			p.start()
			p.await(fmt.Sprintf("member%d@club.test", i-10))
			service.Stop()
			service = program.Serve(t, flags...)
		}
	}
	Eventually(t, "everyone has a mail", func() bool { return len(p.delivered()) == members })
}

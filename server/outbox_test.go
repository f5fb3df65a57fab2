package server_test

import (
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	smtpmail "flsusers/internal/mail"
	"flsusers/server"

	"github.com/emersion/go-smtp"

	. "flsusers/server/apitest"
)

func TestTemporaryRefusalsAreRetriedAndPermanentOnesAreNot(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtps")
	api := Start(t, mail.Use)
	var busy, unknown atomic.Int32
	mail.OnAddress(func(address string) error {
		if address == "clubadmin@example.org" {
			unknown.Add(1)
			return &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: address + " is unknown"}
		}
		if busy.Add(1) <= 2 {
			return &smtp.SMTPError{Code: 451, Message: address + " is busy"}
		}
		return nil
	})
	api.Act("inviteUser", Vars{"id": ClubAdmin})
	api.Act("inviteUser", Vars{"id": Pilot})
	Equal(t, mail.Next().To, []string{"pilot@example.org"})
	Eventually(t, "all is logged", func() bool { return strings.Contains(api.Log.String(), "attempt=3 outcome=sent") })

	Equal(t, []any{unknown.Load(), api.SQL("SELECT count(*) FROM deliveries WHERE state = 'QUEUED'")}, []any{1, "0"})
	Contains(t, api.Log.String(), "outcome=refused", "550 5.1.1", "outcome=deferred", "451")
	Contains(t, api.Metrics(), `flsusers_mails_total{kind="INVITATION",outcome="deferred"} 2`, `flsusers_mails_total{kind="INVITATION",outcome="refused"} 1`)
	Lacks(t, api.Log.String()+api.Metrics(), "example.org")
}

func TestAWrongSettingLosesNoMail(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, func(c *server.Config) {
		sender, _ := smtpmail.NewSMTP(mail.URL, "stranger@example.org", nil)
		sender.TLS.InsecureSkipVerify = true
		c.Mail = sender
	})
	api.Act("inviteUser", Vars{"id": Pilot})
	Eventually(t, "the sender is refused", func() bool { return strings.Contains(api.Log.String(), "553") })

	var tries atomic.Int32
	mail.OnAddress(func(string) error {
		if tries.Add(1) == 1 {
			return &smtp.SMTPError{Code: 554, Message: "Relay access denied"}
		}
		return nil
	})
	api.Server.Close()
	Serve(t, api.DatabaseURL, mail.Use)
	Equal(t, mail.Next().To, []string{"pilot@example.org"})
}

func TestEachMailArrivesOnceFromTwoReplicasEvenIfItsServerIsSlow(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	first := Start(t, mail.Use)
	replicas := []*API{first, Serve(t, first.DatabaseURL, mail.Use)}
	awake := make(chan struct{})
	mail.OnAddress(func(address string) error {
		if address == "pilot@example.org" {
			<-awake
		}
		return nil
	})
	Equal(t, first.Act("inviteUser", Vars{"id": Pilot}).Outcome(), "ok")
	for i := range 30 {
		id := first.NewUser(fmt.Sprint("user", i), nil)
		Equal(t, replicas[i%2].Act("inviteUser", Vars{"id": id}).Outcome(), "ok")
	}
	Eventually(t, "the hanging mail has outlasted its first lease", func() bool {
		return first.SQL("SELECT (count(*) = 1 AND min(at) < now() - interval '10 seconds')::text FROM deliveries WHERE state = 'QUEUED'") == "true"
	})
	close(awake)
	Eventually(t, "the queue is empty", func() bool { return first.SQL("SELECT count(*) FROM deliveries WHERE state = 'QUEUED'") == "0" })
	Equal(t, len(mail.Received), 31)
	users := map[string]bool{}
	for range 31 {
		users[mail.Next().UserID] = true
	}
	Equal(t, len(users), 31)
}

const troubleQuery = `{ service { mailTrouble { waiting reason } } }`

func TestAProvidersLimitHoldsMailUpAndIsShown(t *testing.T) {
	t.Parallel()
	for provider, refusal := range map[string]*smtp.SMTPError{
		"Gmail":     {Code: 550, EnhancedCode: smtp.EnhancedCode{5, 4, 5}, Message: "Daily user sending limit exceeded."},
		"Microsoft": {Code: 554, EnhancedCode: smtp.EnhancedCode{5, 2, 252}, Message: "SendAsDenied; not allowed to send as this sender"},
	} {
		t.Run(provider, func(t *testing.T) {
			t.Parallel()
			mail := StartMailServer(t, "smtp")
			mail.OnAddress(func(string) error { return refusal })
			api := Start(t, mail.Use)
			api.Act("inviteUser", Vars{"id": Pilot})
			Eventually(t, "it is shown", func() bool {
				return strings.Contains(api.As(ClubAdmin).GraphQL(troubleQuery, nil).Body, refusal.Message)
			})
			for _, other := range []Client{api.As(Pilot), api.WithToken("")} {
				Equal(t, other.GraphQL(troubleQuery, nil).Get("data"), Vars{"service": Vars{"mailTrouble": nil}})
			}
			mail.OnAddress(nil)
			Equal(t, mail.Next().UserID, Pilot)
			Eventually(t, "it is over", func() bool { return api.GraphQL(troubleQuery, nil).Get("data.service.mailTrouble") == nil })
		})
	}
}

func queueInvitations(api *API, count int) {
	api.SQL(`INSERT INTO deliveries (user_id, kind, state, address, link, is_awaited)
		SELECT ?, 'INVITATION', 'QUEUED', 'pilot@example.org', '', false FROM generate_series(1, ?) RETURNING 1`, Pilot, count)
}

func TestAWrongPasswordHoldsUpTheWholeQueueUnderOneBackOff(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	mail.URL = strings.Replace(mail.URL, "ecret", "wrong", 1)
	api := Start(t, mail.Use)
	queueInvitations(api, 20)
	Eventually(t, "there was a second try", func() bool { return api.SQL("SELECT count(*) FROM mail_trouble WHERE attempts >= 2") == "1" })
	Equal(t, api.GraphQL(troubleQuery, nil).Get("data.service.mailTrouble.waiting"), 20)
	api.Server.Close()
	// The first try may be on each connection at once.
	Equal(t, api.SQL("SELECT (? <= attempts + 4)::text FROM mail_trouble", mail.Logins.Load()), "true", mail.Logins.Load())
}

func TestManyInvitationsShareConnectionsAndAResetGoesFirst(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	asked := make(chan struct{})
	mail.OnAddress(func(string) error {
		<-asked
		return nil
	})
	api := Start(t, mail.Use)
	queueInvitations(api, 500)
	api.WithToken("").Act("requestPasswordReset", Vars{"nameOrEmail": "clubadmin"})
	close(asked)
	Eventually(t, "all have arrived", func() bool { return len(mail.Received) == 501 })
	before := 0
	for mail.Next().UserID != ClubAdmin {
		before++
	}
	Equal(t, []bool{before < 100, mail.Logins.Load() <= 10}, []bool{true, true}, before, mail.Logins.Load())
}

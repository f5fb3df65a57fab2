package server_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// invite makes a user for each name, whose address it begins, and invites them all at once.
func invite(c Client, names ...string) (ids []any) {
	var inputs []Vars
	for _, name := range names {
		inputs = append(inputs, Vars{"userName": name, "friendlyName": name, "notificationEmail": name + "@example.org"})
	}
	const mutation = `mutation($inputs: [CreateUserInput!]!) { createUsers(inputs: $inputs, invite: true) { users { id } } }`
	ids, _ = c.GraphQL(mutation, Vars{"inputs": inputs}).Get("data.createUsers.users.*.id").([]any)
	Equal(c.T, len(ids), len(names))
	return ids
}

func numbered(prefix string, count int) (names []string) {
	for i := range count {
		names = append(names, fmt.Sprint(prefix, i))
	}
	return names
}

func states(api *API) string {
	return api.SQL("SELECT coalesce(string_agg(n || ' ' || state, ', ' ORDER BY state), '') FROM (SELECT state, count(*) n FROM deliveries GROUP BY 1) d")
}

func trouble(api *API) string {
	return api.GraphQL(troubleQuery, nil).Text("data.service.mailTrouble.reason")
}

// hurry ends each back-off, until the mails are in these states.
func hurry(api *API, wanted string) {
	api.T.Helper()
	Eventually(api.T, "the mails are "+wanted, func() bool {
		_, err := api.Store.ExecContext(api.T.Context(), "UPDATE deliveries SET due_at = now() WHERE due_at > now() AND reason IS NOT NULL")
		return err == nil && states(api) == wanted
	})
}

// refusing is for the recipients whose address begins with the prefix.
func refusing(at, prefix, line string) func(string, string, int) error {
	return func(step, recipient string, _ int) error {
		if step == at && strings.HasPrefix(recipient, prefix) {
			return reply(line)
		}
		return nil
	}
}

var unclearReplies = map[string]string{
	"554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException": atContent,
	"554 5.2.0 STOREDRV.Submission.Exception:OutboundSpamException":                atContent,
	"552 5.7.0 This message was blocked because of its content":                    atContent,
	"550 Nachricht abgelehnt, bitte wenden Sie sich an Ihren Anbieter":             atContent,
	`550 Outgoing mail from "example.org" has been suspended.`:                     atRecipient,
	"550 [SPF] 192.0.2.1 is not allowed to send mail from example.org":             atRecipient,
	"501 5.1.5 Recipient address reserved by RFC 2606":                             atRecipient,
	"553 5.7.1 Empfaenger unbekannt oder Kontingent erschoepft":                    atRecipient,
}

func TestTheOtherMailsTellWhoseFaultAReplyIs(t *testing.T) {
	t.Parallel()
	for line, step := range unclearReplies {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			r := startRelay(t)
			api := Start(t, r.use)
			r.refuse(refusing(step, "", line))
			invite(api.Client, numbered("all", 4)...)
			Eventually(t, "it is shown, and was tried again", func() bool {
				return strings.HasPrefix(trouble(api), line[:12]) && api.SQL("SELECT sum(attempts) FROM deliveries") > "4"
			})
			Equal(t, states(api), "4 QUEUED")

			r.refuse(refusing(step, "bad", line))
			hurry(api, "4 SENT")
			invite(api.Client, "bad1", "good1", "bad2")
			Eventually(t, "both have failed", func() bool { return api.SQL("SELECT count(*) FROM deliveries WHERE reason IS NOT NULL") == "2" })
			invite(api.Client, "good2")
			hurry(api, "2 REFUSED, 6 SENT")
			Equal(t, trouble(api), "")
		})
	}
}

func limitTo(most int) func(string, string, int) error {
	return func(step, _ string, taken int) error {
		if step == atContent && taken >= most {
			return reply("550 Stundenlimit erreicht")
		}
		return nil
	}
}

// awaitTrouble returns once all mail waits, and a mail has been tried again.
func awaitTrouble(api *API) {
	api.T.Helper()
	Eventually(api.T, "a second try has failed", func() bool { return api.SQL("SELECT count(*) FROM mail_trouble WHERE attempts > 1") == "1" })
}

func TestALimitByTheHourCostsNoMail(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ mails, limit int }{{3, 2}, {9, 4}, {30, 12}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			r := startRelay(t)
			r.refuse(limitTo(c.limit))
			api := Start(t, r.use)
			invite(api.Client, numbered("member", c.mails)...)
			for allowed := c.limit; allowed < c.mails; allowed += c.limit {
				hurry(api, fmt.Sprint(c.mails-allowed, " QUEUED, ", allowed, " SENT"))
				awaitTrouble(api)
				r.refuse(limitTo(allowed + c.limit))
			}
			hurry(api, fmt.Sprint(c.mails, " SENT"))
		})
	}
}

func TestAnEarlierDelayIsNoEvidenceAgainstAMail(t *testing.T) {
	t.Parallel()
	r := startRelay(t)
	r.refuse(refusing(atRecipient, "grey", "451 4.7.1 Greylisted"))
	api := Start(t, r.use)
	invite(api.Client, "grey1", "grey2", "good")
	hurry(api, "2 QUEUED, 1 SENT")
	r.refuse(limitTo(1))
	awaitTrouble(api)
	Equal(t, states(api), "2 QUEUED, 1 SENT")
}

func TestARecipientsStatusForEveryMailIsOurTrouble(t *testing.T) {
	t.Parallel()
	r := startRelay(t)
	r.refuse(refusing(atRecipient, "", "450 4.2.1 Senderate überschritten"))
	api := Start(t, r.use)
	invite(api.Client, numbered("member", 4)...)
	Eventually(t, "it is shown", func() bool { return trouble(api) != "" })
	api.SQL("UPDATE deliveries SET put_off_since = put_off_since - interval '6 days' RETURNING 1")
	awaitTrouble(api)
	Equal(t, states(api), "4 QUEUED")
}

func TestNewMailDoesNotWaitBehindBadOnes(t *testing.T) {
	t.Parallel()
	r := startRelay(t)
	r.refuse(refusing(atRecipient, "bad", "550 Unrouteable address"))
	api := Start(t, r.use)
	invite(api.Client, "bad")
	Eventually(t, "all mail waits for long", func() bool {
		const pause = "WITH paused AS (UPDATE mail_trouble SET retry_at = 'infinity', attempts = 99 RETURNING 1) SELECT count(*) FROM paused"
		return api.SQL(pause) == "1"
	})
	invite(api.Client, "good1", "good2", "bad2")
	hurry(api, "2 REFUSED, 2 SENT")
}

func TestAMailThatIsPutOffAloneIsGivenUpAfterFiveDays(t *testing.T) {
	t.Parallel()
	for line, step := range map[string]string{"452 4.2.2 Postfach voll": atRecipient, "451 4.3.0 Bitte spaeter": atContent} {
		r := startRelay(t)
		r.refuse(refusing(step, "bad", line))
		api := Start(t, r.use)
		invite(api.Client, "bad", "good")
		Eventually(t, "it is put off", func() bool { return api.SQL("SELECT count(put_off_since) FROM deliveries") == "1" })
		Equal(t, trouble(api), "")

		// Six days pass in which all mail waits.
		api.SQL(`WITH waited AS (INSERT INTO mail_trouble (since, reason, attempts, retry_at) VALUES (now() - interval '6 days', 'away', 1, now()))
			UPDATE deliveries SET put_off_since = put_off_since - interval '6 days', attempts = 1, reason = coalesce(reason, '') RETURNING 1`)
		invite(api.Client, "later")
		hurry(api, "1 QUEUED, 2 SENT")
		Eventually(t, "it was tried again", func() bool {
			return api.SQL("SELECT count(*) FROM deliveries WHERE attempts > 1 AND reason IS NOT NULL") == "1"
		})
		Equal(t, states(api), "1 QUEUED, 2 SENT")

		api.SQL("UPDATE deliveries SET put_off_since = put_off_since - interval '5 days' RETURNING 1")
		hurry(api, "1 EXPIRED, 2 SENT")
	}
}

func TestClubsTakeTurnsAndNoInvitationIsQueuedTwice(t *testing.T) {
	t.Parallel()
	r := startRelay(t)
	api := Start(t, r.use)
	api.Server.Close() // It goes on queueing.
	ids := invite(api.Client, numbered("many", 100)...)
	Equal(t, api.Act("inviteUsers", Vars{"ids": ids}).Outcome(), "ok")
	api.WithToken("").Act("requestPasswordReset", Vars{"nameOrEmail": "many7"})
	invite(api.As(OtherAdmin), "one")
	Serve(t, api.DatabaseURL, r.use)
	hurry(api, "101 SENT")
	Equal(t, api.SQL("SELECT count(*) FROM deliveries WHERE tried_at < (SELECT tried_at FROM deliveries WHERE club_id = ?)", OtherClub), "2")
	Equal(t, len(slices.Compact(slices.Sorted(slices.Values(r.recipients())))), 101)
}

func TestErasingAMemberWithQueuedAndRefusedMail(t *testing.T) {
	t.Parallel()
	r := startRelay(t)
	r.refuse(refusing(atRecipient, "", "550 5.1.1 zyxwv is unknown"))
	api := Start(t, r.use)
	id := invite(api.Client, "zyxwv")[0]
	hurry(api, "1 REFUSED")
	r.refuse(refusing(atRecipient, "", "452 4.2.2 zyxwv is full"))
	api.Update(id.(string), Vars{"emailConfirmed": true})
	api.Update(id.(string), Vars{"notificationEmail": "zyxwv@example.com"})
	api.Act("inviteUser", Vars{"id": id})
	hurry(api, "2 QUEUED, 1 REFUSED")
	Equal(t, []string{api.Act("deleteUser", Vars{"id": id}).Outcome(), api.Act("eraseUser", Vars{"id": id}).Outcome()}, []string{"ok", "ok"})
	Equal(t, states(api), "")
	Lacks(t, dbtest.Dump(t, api.DatabaseURL), "zyxwv")
}

func TestOldRecordsOfMailAreSwept(t *testing.T) {
	t.Parallel()
	api := Start(t)
	add := func(user, kind, state string, count int) {
		api.SQL(`INSERT INTO deliveries (user_id, kind, state, at)
			SELECT ?, ?, ?, now() - interval '5 years' FROM generate_series(1, ?) RETURNING 1`, user, kind, state, count)
	}
	add(Pilot, "INVITATION", "USED", 1)
	add(Pilot, "PASSWORD_CHANGED", "QUEUED", 2)
	add(Pilot, "RESET", "EXPIRED", 50)
	add(Sample, "RESET", "SENT", 5)
	Equal(t, api.Store.Purge(t.Context()), nil)
	Equal(t, states(api), "20 EXPIRED, 2 QUEUED, 5 SENT, 1 USED")
}

// BenchmarkBacklog reports the rate at which a queue of invitations is sent.
func BenchmarkBacklog(b *testing.B) {
	for _, size := range []int{500, 5000, 20_000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for range b.N {
				b.StopTimer()
				r := startRelay(b)
				api := Start(b, r.use)
				api.Server.Close() // It goes on queueing.
				for names := range slices.Chunk(numbered("member", size), 500) {
					invite(api.Client, names...)
				}
				started, ended := make(chan struct{}), make(chan struct{})
				r.refuse(func(step, _ string, taken int) error {
					if step == atContent && taken == 0 {
						close(started)
					} else if step == atContent && taken == size-1 {
						close(ended)
					}
					return nil
				})
				Serve(b, api.DatabaseURL, r.use)
				<-started
				b.StartTimer()
				<-ended
			}
			b.ReportMetric(float64(size*b.N)/b.Elapsed().Seconds(), "mails/s")
		})
	}
}

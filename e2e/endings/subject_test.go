package endings

import (
	"crypto/rand"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"

	"flsusers/db"
	"flsusers/db/demo"
	"flsusers/internal/account"
	"flsusers/internal/oidc/logouttest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

// service is two replicas, whose mail stays in the queue, and the command line.
type service struct {
	*API
	hardened *API
	program  Program
	// apps and receivers have the name of the subject's first sign-in there.
	apps      map[string]App
	receivers map[string]*logouttest.App
}

func startService(t *testing.T, program Program) *service {
	t.Helper()
	mail := StartMailServer(t, "smtp")
	mail.URL = strings.Replace(mail.URL, "ecret", "wrong", 1)
	api := Start(t, mail.Use)
	s := &service{API: api, hardened: Serve(t, api.DatabaseURL, func(c *server.Config) { c.Rules.Hardened = true }), program: program}
	s.addApps()
	return s
}

// The names of the subject's tokens. A link by the subject has the name of the token that made it.
const (
	signIn        = "a sign-in"
	anotherSignIn = "another sign-in"
	script        = "an API token"
	reader        = "a read-only API token"
	namesNoToken  = "from before schema version 11"
)

// byMembersOnlyToken names a link for the subject, which only an ordinary member can get.
const byMembersOnlyToken = "by a membersOnly token"

// credential is there as long as its query finds a row.
type credential struct {
	column, name string
	query        schema.QueryWithArgs
}

// subject is an imported club administrator with the demo's password, who has some of each credential.
type subject struct {
	*service
	id, name    string
	tokens      map[string]Client
	appSignIns  map[string]*appSignIn
	credentials []credential
}

func (s *service) newSubject() *subject {
	id := uuid.New()
	u := &subject{service: s, id: id.String(), name: rand.Text(), tokens: map[string]Client{}, appSignIns: map[string]*appSignIn{}}
	created := account.Rules{}.Create(account.Operator, id, account.Patch{
		account.ClubID: demo.Club, account.UserName: u.name, account.FriendlyName: u.name, account.NotificationEmail: "subject@example.org",
		account.EmailConfirmed: true, account.RoleIDs: []uuid.UUID{account.ClubAdministrator},
	})
	user := db.NewUser{Change: created, PasswordHash: s.SQL("SELECT password_hash FROM users WHERE id = ?", Pilot)}
	Equal(s.T, s.Store.Load(s.T.Context(), account.Import, db.Load{Users: []db.NewUser{user}}, nil), nil)

	u.addToken("Sign-ins", signIn, s.As(u.id))
	u.addToken("Sign-ins", anotherSignIn, s.As(u.id))
	u.addToken("API tokens", script, u.newAPIToken(false))
	u.addToken("API tokens", "another API token", u.newAPIToken(false))
	u.addToken("API tokens", reader, u.newAPIToken(true))
	u.signInAtApps()
	u.addMails("Mailed links", "invitation", "INVITATION", "INVITATION")
	u.addMails("Mailed links", "reset", "RESET", "RESET")
	u.addMails("Address request", "request", "ADDRESS_REQUEST", "NEW_ADDRESS")
	u.addCode("Links for the user", "a link", handOver(s.Client, u.id))
	for _, name := range []string{signIn, script, "another API token", atAnyonesApp, atPlainApp, offline, inAnotherBrowser} {
		u.addCode("Links by the user", name, handOver(u.tokens[name], Pilot))
	}
	older := handOver(u.tokens[signIn], Pilot)
	s.SQL("UPDATE codes SET token_id = NULL, token_kind = NULL WHERE hash = sha256(?::bytea) RETURNING 1", older)
	u.addCode("Links by the user", namesNoToken, older)
	return u
}

func (u *subject) newAPIToken(readOnly bool) Client {
	who := db.Bearer(u.tokens[signIn].Token, account.GraphQL)
	secret, err := u.Store.CreateAPIToken(u.T.Context(), who, uuid.MustParse(u.id), "script", readOnly, time.Now().Add(time.Hour))
	Equal(u.T, err, nil)
	return u.WithToken(secret)
}

// demote makes the subject an ordinary member, for whom a membersOnly token hands over a link.
func (u *subject) demote() {
	Equal(u.T, u.Update(u.id, Vars{"roleIds": []string{}}).Outcome(), "ok")
	u.forgetEnded()
	made := u.Act("createApiToken", Vars{"name": "sync", "password": demo.Password, "membersOnly": true}, "token")
	u.addCode("Links for the user", byMembersOnlyToken, handOver(u.WithToken(made.Text("data.result.token")), u.id))
}

// forgetEnded leaves out the credentials that a step before the event has ended.
func (u *subject) forgetEnded() {
	u.credentials = slices.DeleteFunc(u.credentials, func(c credential) bool { return u.SQL("SELECT EXISTS (?)::text", c.query) == "false" })
}

func (u *subject) addToken(column, name string, client Client) {
	u.tokens[name] = client
	u.add(column, name, "SELECT FROM tokens WHERE id = ?", sessionOf(client))
}

func (u *subject) addCode(column, name, code string) {
	u.add(column, name, "SELECT FROM codes WHERE hash = sha256(?::bytea)", code)
}

// addMails adds one that was sent and one that is queued.
func (u *subject) addMails(column, name, kind, purpose string) {
	u.addCode(column, "a sent "+name, u.sentCode(kind, purpose))
	u.add(column, "a queued "+name, "SELECT FROM deliveries WHERE id = ? AND state = 'QUEUED'", u.newDelivery(kind, "QUEUED"))
}

func (u *subject) add(column, name, query string, key any) {
	added := credential{column, name, bun.SafeQuery(query, key)}
	Equal(u.T, u.SQL("SELECT EXISTS (?)::text", added.query), "true", column, name)
	u.credentials = append(u.credentials, added)
}

// newDelivery is never due, so that no sender finds it void.
func (u *subject) newDelivery(kind, state string) (id string) {
	address := map[bool]string{true: "new@example.org", false: "subject@example.org"}[kind == "ADDRESS_REQUEST"]
	return u.SQL(`INSERT INTO deliveries (user_id, kind, state, address, link, is_awaited, due_at)
		VALUES (?, ?, ?, ?, '', false, 'infinity') RETURNING id`, u.id, kind, state, address)
}

func (u *subject) sentCode(kind, purpose string) string {
	code := rand.Text()
	u.SQL(`INSERT INTO codes (hash, user_id, purpose, expires_at, delivery_id)
		VALUES (sha256(?::bytea), ?, ?, now() + interval '1 hour', ?) RETURNING 1`, code, u.id, purpose, u.newDelivery(kind, "SENT"))
	return code
}

func handOver(c Client, id string) (code string) {
	link, _ := url.Parse(c.Act("createPasswordLink", Vars{"id": id}, "link").Text("data.result.link"))
	return link.Query().Get("code")
}

func sessionOf(c Client) (id any) {
	for _, session := range c.GraphQL(`{ viewer { sessions { id isCurrent } } }`, nil).Get("data.viewer.sessions").([]any) {
		if session := session.(Vars); session["isCurrent"] == true {
			id = session["id"]
		}
	}
	return id
}

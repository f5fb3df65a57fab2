package sequence

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

// world is one sequence: a few accounts of its own on a service, and the people who use them.
type world struct {
	// root is the demo's administrator, whom nobody acts on.
	root     Client
	mail     *MailServer
	random   *rand.Rand
	accounts []*account
	actors   []*actor
	apps     []*app
	// receivers are the apps that take logout notices, with those that are deleted.
	receivers []*logouttest.App

	clubRoles []*clubRole
	// spareClub starts without users, and so can be deleted.
	spareClub string

	// isRelease leaves out what the faulty release does not have.
	isRelease bool
	// command runs flsusers on the service's database. Only later steps need it.
	command func(args ...string) string

	passwordsMade int
	// story has a line for each call that succeeded.
	story []string
	// succeeded counts them by operation.
	succeeded map[string]int
	// findings are the calls that should have failed, each with the story up to it.
	findings map[string]string
}

func newWorld(root Client, mail *MailServer, seed uint64) *world {
	w := &world{root: root, mail: mail, random: rand.New(rand.NewPCG(seed, 0)), succeeded: map[string]int{}, findings: map[string]string{}}
	for i, role := range []string{SystemAdministrator, SystemAdministrator, ClubAdministrator, ClubAdministrator, ""} {
		owner := &actor{name: fmt.Sprintf("actor%d.%d", seed, i)}
		w.actors = append(w.actors, owner)
		own, _ := w.addAccount(root, owner, Club, role)
		w.admit(owner, own)
	}
	return w
}

func roleIDs(role string) []string {
	return strings.Fields(role)
}

func (w *world) addAccount(creator Client, owner *actor, club, role string) (*account, Answer) {
	created := &account{
		name: fmt.Sprintf("user%d-of-%s", len(w.accounts), owner.name), club: club, role: role, mailbox: owner, isActive: true, isConfirmed: true,
	}
	created.firstMailbox = owner
	const mutation = `mutation($input: CreateUserInput!) { result: createUser(input: $input) { user { id } userErrors { code } } }`
	answer := creator.GraphQL(mutation, Vars{"input": Vars{
		"userName": created.name, "friendlyName": created.name, "notificationEmail": owner.address(), "emailConfirmed": true,
		"clubId": club, "roleIds": roleIDs(role),
	}})
	created.id = answer.Text("data.result.user.id")
	if created.id != "" {
		w.accounts = append(w.accounts, created)
	}
	return created, answer
}

// admit has root give the owner a password for the account, with which the owner signs in.
func (w *world) admit(owner *actor, a *account) {
	chosen := w.newPassword()
	if w.root.Act("setPassword", Vars{"id": a.id, "newPassword": chosen}).Outcome() == "ok" {
		w.tell("admit", "root gives %s a password for %s", owner.name, a.name)
		w.signInWith(w.passwordIsSet(owner, a, chosen, nil))
	}
}

func (w *world) newPassword() string {
	w.passwordsMade++
	return fmt.Sprint("password number ", w.passwordsMade)
}

// passwordIsSet ends all that opened the account, but for the token that was kept, and gives the chooser the new password.
func (w *world) passwordIsSet(chooser *actor, a *account, chosen string, kept *secret) *secret {
	w.end(a, token, password, mailedCode, link, addressCode)
	if kept != nil && kept.opens == a {
		kept.isEnded = false
	}
	a.password = chosen
	return w.give(chooser, password, chosen, a)
}

func (w *world) give(holder *actor, k kind, value string, opens *account) *secret {
	given := &secret{kind: k, value: value, holder: holder, opens: opens, wasPrivileged: opens.isPrivileged()}
	holder.secrets = append(holder.secrets, given)
	return given
}

func (w *world) end(a *account, kinds ...kind) {
	for _, s := range w.secrets(kinds...) {
		s.isEnded = s.isEnded || s.opens == a
	}
}

func (w *world) secrets(kinds ...kind) (found []*secret) {
	for _, holder := range w.actors {
		for _, s := range holder.secrets {
			if slices.Contains(kinds, s.kind) {
				found = append(found, s)
			}
		}
	}
	return found
}

// pickSecret mostly takes one that may work, so that the sequence gets somewhere. It is nil if there is none at all.
func (w *world) pickSecret(kinds ...kind) *secret {
	all := w.secrets(kinds...)
	good := slices.DeleteFunc(slices.Clone(all), func(s *secret) bool { return s.objection() != "" || s.isRefused })
	if len(good) > 0 && w.random.IntN(10) > 0 {
		return pick(w, good...)
	}
	if len(all) == 0 {
		return nil
	}
	return pick(w, all...)
}

// pickAccount often takes one for which a code is open, since the faults need several calls about one user.
func (w *world) pickAccount() *account {
	if code := w.pickSecret(mailedCode, link); code != nil && w.random.IntN(2) == 0 {
		return code.opens
	}
	return pick(w, w.accounts...)
}

func pick[T any](w *world, choices ...T) T {
	return choices[w.random.IntN(len(choices))]
}

// receiveCode waits for the mail with a link, and gives its code to whoever reads the mailbox that it went to.
func (w *world) receiveCode(a *account, k kind) {
	received := w.mail.Next()
	for received.Code == "" {
		received = w.mail.Next()
	}
	Equal(w.root.T, received.UserID, a.id)
	for _, reader := range w.actors {
		if slices.Contains(received.To, reader.address()) {
			w.give(reader, k, received.Code, a)
		}
	}
}

func (w *world) tell(operation, format string, args ...any) {
	w.succeeded[operation]++
	w.story = append(w.story, fmt.Sprintf(format, args...))
}

func (w *world) find(format string, args ...any) {
	finding := fmt.Sprintf(format, args...)
	if w.findings[finding] == "" {
		w.findings[finding] = strings.Join(w.story, "\n")
	}
}

// used notes how the use of a secret went, and is a finding if it worked against the model.
func (w *world) used(s *secret, operation string, answer Answer) (worked bool) {
	if answer.Outcome() != "ok" {
		return false
	}
	w.tell(operation, "%s uses a %s of %s for %s", s.holder.name, s.kind, s.opens.name, operation)
	what := string(s.kind)
	if s.isResetCode {
		what = "resetCode of a " + what
	}
	if objection := s.objection(); objection != "" {
		w.find("a %s works although %s", what, objection)
	}
	return true
}

// tryWhatMustFail uses each token and code that has just lost its right. If the service is right, that changes nothing.
func (w *world) tryWhatMustFail() {
	for _, s := range w.secrets(token, mailedCode, link, addressCode) {
		switch {
		case s.objection() == "":
			s.isRefused = false
			continue
		case s.app != nil: // Each time, since what has ended it may have been undone.
			w.used(s, "userinfo", asOutcome(s.app.UserInfo(s.tokens)))
			w.used(s, "viewer", w.root.WithToken(s.value).GraphQL(`{ viewer { id } }`, nil))
			w.refresh(s)
		case s.isRefused:
			continue
		case s.kind == token:
			w.used(s, "viewer", w.root.WithToken(s.value).GraphQL(`{ viewer { id } }`, nil))
		default:
			w.lookAt(s)
			w.confirmWith(s)
			w.resetWith(s)
		}
		s.isRefused = true
	}
}

package sequence

import (
	"net/url"
	"slices"

	. "flsusers/server/apitest"
)

// step is a public operation that gives or takes a right or a secret.
type step struct {
	name   string
	weight int
	take   func(*world)
}

// laterSteps are those that the faulty release lacks. A new operation belongs here.
var laterSteps = []step{
	{"requestAddressChange", 4, requestAddressChange},
	{"confirmSecondFactor", 2, turnOnSecondFactor},
	{"removeSecondFactor", 2, removeSecondFactor},
	{"reclaimAccount", 3, reclaimAccount},
	{"createApiToken", 3, createAPIToken},
	{"endSession", 1, endSession},
	{"signOut", 2, signOut},
	{"updateUsers", 3, updateList},
	{"deleteUsers", 1, deleteList},
	{"import", 2, importUser},
	{"a sign-in at an app", 6, signInAtApps},
	{"a refresh", 2, refreshAtApp},
	{"a revocation", 1, revokeAtApp},
	{"signOut at apps", 3, signOutAtApps},
	{"endSession with apps", 3, endSessionWithApps},
	{"signIn with a former token", 4, signInAgain},
	{"deleteApp", 1, deleteApp},
	{"linkInfo", 2, withSecret((*world).lookAt, mailedCode, link, addressCode)},
	{"signIn by address", 3, withSecret((*world).signInByAddress, password)},
	{"createRole", 2, createRole},
	{"deleteRole", 2, deleteRole},
	{"deleteClub", 2, deleteClub},
	{"restoreUsers", 1, restoreList},
	{"eraseUsers", 2, eraseList},
	place("a merge", placeByMerge),
	place("a list", placeByList),
	place("a club's list", placeByClubsList),
	place("a PUT", placeByPut),
	place("an import", placeByImport),
	place("an undo", placeByUndo),
}

var steps = []step{
	{"createUser", 1, create},
	{"grant", 8, grant},
	{"move", 2, move},
	{"disable", 1, disable},
	{"enable", 3, enable},
	{"deleteUser", 1, remove},
	{"restoreUser", 3, restore},
	{"change of address", 2, changeAddress},
	{"inviteUser", 1, invite},
	{"requestPasswordReset", 1, losePassword},
	{"createPasswordLink", 12, handOver},
	{"confirmEmail", 8, withSecret((*world).confirmWith, mailedCode, link, addressCode)},
	{"resetPassword", 2, withSecret((*world).resetWith, mailedCode, link, addressCode)},
	{"signIn", 4, withSecret((*world).signInWith, password)},
	{"setPassword", 1, setPassword},
	{"changePassword", 1, changePassword},
	{"signOutEverywhere", 1, signOutEverywhere},
	{"admit", 2, func(w *world) { w.admit(pick(w, w.actors...), pick(w, w.accounts...)) }},
}

func withSecret(use func(*world, *secret), kinds ...kind) func(*world) {
	return func(w *world) {
		if s := w.pickSecret(kinds...); s != nil {
			use(w, s)
		}
	}
}

// call is an operation that someone runs with a token, on one account.
type call struct {
	*world
	session *secret
	target  *account
	client  Client
}

func (w *world) newCall() call {
	session := w.pickSecret(token)
	return call{w, session, w.pickAccount(), w.root.WithToken(session.value)}
}

func (c call) manages() bool {
	return c.session.opens.manages(c.target)
}

func (c call) managesOrIs() bool {
	return c.manages() || c.session.opens == c.target
}

// isOwnScript is true for an API token that acts on its own user.
func (c call) isOwnScript() bool {
	return c.session.isScript && c.session.opens == c.target
}

// worked is a finding if the call succeeded although the model does not allow it.
func (c call) worked(operation string, isAllowed bool, answer Answer) bool {
	if !c.used(c.session, operation, answer) {
		return false
	}
	c.story[len(c.story)-1] += " on " + c.target.name
	if !isAllowed || c.session.isReadOnly {
		c.find("%s works without the right", operation)
	}
	return true
}

func (c call) act(mutation string, isAllowed bool) bool {
	return c.worked(mutation, isAllowed, c.client.Act(mutation, Vars{"id": c.target.id}))
}

// update leaves out a value that the account has already, since anyone who sees it may send that.
func (c call) update(operation string, isNew, isAllowed bool, input Vars) bool {
	return isNew && c.worked(operation, isAllowed, c.client.Update(c.target.id, input))
}

var roles = []string{"", ClubAdministrator, ClubAdministrator, SystemAdministrator, SystemAdministrator, WorkflowExecutor}

func create(w *world) {
	c := w.newCall()
	var answer Answer
	c.target, answer = w.addAccount(c.client, pick(w, w.actors...), pick(w, Club, OtherClub), pick(w, roles...))
	c.worked("createUser", c.manages(), answer)
}

// grant promotes or demotes. Root does it half of the time, or the world would soon have no administrators left.
func grant(w *world) {
	c := w.newCall()
	after := *c.target
	after.role = pick(w, roles...)
	input := Vars{"roleIds": roleIDs(after.role)}
	switch {
	case w.random.IntN(2) == 0 && w.root.Update(after.id, input).Outcome() == "ok":
		w.tell("grant", "root gives %s the role %q", after.name, after.role)
		c.target.role = after.role
	case c.update("grant", after.role != c.target.role, c.manages() && c.session.opens.manages(&after), input):
		c.target.role = after.role
	}
}

func move(w *world) {
	c, club := w.newCall(), pick(w, Club, Club, OtherClub)
	if c.update("move", club != c.target.club, c.session.opens.role == SystemAdministrator, Vars{"clubId": club}) {
		c.target.club = club
	}
}

func disable(w *world) {
	c := w.newCall()
	if c.update("disable", c.target.isActive, c.manages(), Vars{"accountState": pick(w, 2, 10)}) {
		c.target.isActive = false
		w.end(c.target, mailedCode, link, addressCode)
	}
}

// aimAt turns the call on an account that needs it, if there is one.
func (c call) aimAt(needs func(*account) bool) call {
	if i := slices.IndexFunc(c.accounts, needs); i >= 0 {
		c.target = c.accounts[i]
	}
	return c
}

func enable(w *world) {
	c := w.newCall().aimAt(func(a *account) bool { return !a.isActive && !a.isDeleted })
	if c.update("enable", !c.target.isActive, c.manages(), Vars{"accountState": 1}) {
		c.target.isActive = true
	}
}

func remove(w *world) {
	c := w.newCall()
	if c.act("deleteUser", c.manages()) {
		w.deleted(c.target)
	}
}

func (w *world) deleted(a *account) {
	a.isDeleted, a.password = true, ""
	w.end(a, token, password, mailedCode, link, addressCode)
}

func restore(w *world) {
	c := w.newCall().aimAt(func(a *account) bool { return a.isDeleted })
	if c.act("restoreUser", c.manages()) {
		c.target.isDeleted = false
	}
}

func changeAddress(w *world) {
	c, reader := w.newCall(), pick(w, w.actors...)
	if c.update("change of address", reader != c.target.mailbox, c.managesOrIs() && !c.isOwnScript(), Vars{"notificationEmail": reader.address()}) {
		c.target.mailbox = reader
		w.end(c.target, mailedCode, link, addressCode)
	}
}

func invite(w *world) {
	c := w.newCall()
	if c.act("inviteUser", c.manages()) {
		w.receiveCode(c.target, mailedCode)
	}
}

func losePassword(w *world) {
	const mailsInAnHour = 3
	a := pick(w, w.accounts...)
	if !a.isUsable() || !a.isConfirmed || a.resetsAsked == mailsInAnHour {
		return
	}
	Equal(w.root.T, w.root.WithToken("").Act("requestPasswordReset", Vars{"nameOrEmail": a.name}).Outcome(), "ok")
	w.tell("requestPasswordReset", "someone asks for a reset of %s", a.name)
	a.resetsAsked++
	w.receiveCode(a, mailedCode)
}

func handOver(w *world) {
	c := w.newCall()
	answer := c.client.Act("createPasswordLink", Vars{"id": c.target.id}, "link")
	if c.worked("createPasswordLink", c.manages() && !c.isOwnScript(), answer) {
		made, _ := url.Parse(answer.Text("data.result.link"))
		w.give(c.session.holder, link, made.Query().Get("code"), c.target).madeWith = c.session
	}
}

func (w *world) confirmWith(s *secret) {
	answer := w.root.WithToken("").Act("confirmEmail", Vars{"id": s.opens.id, "code": s.value}, "resetCode")
	if !w.used(s, "confirmEmail", answer) {
		return
	}
	s.opens.isConfirmed = true
	if s.kind == addressCode && s.opens.mailbox != s.holder {
		s.opens.mailbox = s.holder
		w.end(s.opens, mailedCode, link, addressCode)
		s.isEnded = false // It may be repeated.
	}
	if code := answer.Text("data.result.resetCode"); code != "" && code != s.value {
		given := w.give(s.holder, s.kind, code, s.opens)
		given.isResetCode, given.isEnded, given.madeWith = true, s.isEnded, s.madeWith
	}
}

func (w *world) resetWith(s *secret) {
	chosen := w.newPassword()
	answer := w.root.WithToken("").Act("resetPassword", Vars{"id": s.opens.id, "code": s.value, "newPassword": chosen})
	if w.used(s, "resetPassword", answer) {
		if s.kind == addressCode {
			w.find("a %s sets a password", s.kind)
		}
		w.signInWith(w.passwordIsSet(s.holder, s.opens, chosen, nil))
	}
}

func (w *world) signInWith(s *secret) {
	answer := w.passSecondFactor(s, s.opens.name, "")
	if w.used(s, "signIn", answer) {
		w.give(s.holder, token, answer.Text("data.result.token"), s.opens)
	}
}

func (w *world) signInByAddress(s *secret) {
	answer := w.passSecondFactor(s, s.opens.mailbox.address(), "")
	if !w.used(s, "signIn by address", answer) {
		return
	}
	given := w.give(s.holder, token, answer.Text("data.result.token"), s.opens)
	if w.root.WithToken(given.value).GraphQL(`{ viewer { id } }`, nil).Text("data.viewer.id") != s.opens.id {
		w.find("a password opens another account with the same address")
	}
}

func (w *world) lookAt(s *secret) {
	if w.isRelease {
		return
	}
	const query = `query($id: UUID!, $code: String!) { linkInfo(id: $id, code: $code) { userName } }`
	if answer := w.root.WithToken("").GraphQL(query, Vars{"id": s.opens.id, "code": s.value}); answer.Get("data.linkInfo") != nil {
		w.used(s, "linkInfo", answer)
	}
}

func requestAddressChange(w *world) {
	c, reader, tried := w.newCall(), pick(w, w.actors...), w.pickSecret(password)
	c.target = c.session.opens
	known := pick(w, c.target.password, c.target.password, c.target.password, tried.value)
	answer := c.client.Act("requestAddressChange", Vars{"newAddress": reader.address(), "password": known})
	if c.worked("requestAddressChange", known == c.target.password && !c.isOwnScript(), answer) {
		w.end(c.target, addressCode)
		if reader != c.target.mailbox {
			w.receiveCode(c.target, addressCode)
		}
	}
}

func setPassword(w *world) {
	c, chosen := w.newCall(), w.newPassword()
	if c.worked("setPassword", c.manages() && !c.isOwnScript(), c.client.Act("setPassword", Vars{"id": c.target.id, "newPassword": chosen})) {
		w.signInWith(w.passwordIsSet(c.session.holder, c.target, chosen, c.session))
	}
}

func changePassword(w *world) {
	c, chosen := w.newCall(), w.newPassword()
	c.target = c.session.opens
	if c.worked("changePassword", !c.isOwnScript(), c.client.Act("changePassword", Vars{"oldPassword": c.target.password, "newPassword": chosen})) {
		scripts := slices.DeleteFunc(w.secrets(token), func(s *secret) bool { return !s.isScript || s.isEnded || s.app != nil })
		w.passwordIsSet(c.session.holder, c.target, chosen, c.session)
		for _, script := range scripts {
			script.isEnded = false
		}
	}
}

func signOutEverywhere(w *world) {
	c := w.newCall()
	if c.act("signOutEverywhere", c.managesOrIs()) {
		w.end(c.target, token, link, addressCode)
	}
}

package sequence

import (
	"time"

	"github.com/pquerna/otp/totp"

	. "flsusers/server/apitest"
)

// passSecondFactor signs in with a password, and with a recovery code if the password's holder has one.
// The token that is sent along may be empty.
func (w *world) passSecondFactor(s *secret, name, formerToken string) Answer {
	signIn := func(password string) Answer {
		arguments := Vars{"userName": name, "password": password}
		if formerToken != "" { // The last release lacks this argument.
			arguments["replacesToken"] = true
		}
		return w.root.WithToken(formerToken).Act("signIn", arguments, "token")
	}
	f := s.opens.factor
	if f != nil && f.holder == s.holder && len(f.recoveryCodes) > 0 {
		code := f.recoveryCodes[0]
		f.recoveryCodes = f.recoveryCodes[1:]
		return signIn(s.value + code)
	}
	answer := signIn(s.value)
	if f != nil && answer.Outcome() == "ok" {
		w.find("a password alone opens an account with a second factor")
	}
	return answer
}

func turnOnSecondFactor(w *world) {
	c := w.newCall()
	c.target = c.session.opens
	key := c.client.Act("beginSecondFactor", Vars{"password": c.target.password}, "secret").Text("data.result.secret")
	code, _ := totp.GenerateCode(key, time.Now())
	answer := c.client.Act("confirmSecondFactor", Vars{"code": code}, "recoveryCodes")
	if !c.worked("confirmSecondFactor", c.target.factor == nil && !c.isOwnScript(), answer) {
		return
	}
	c.target.factor = &factor{holder: c.session.holder}
	for _, recovery := range answer.Get("data.result.recoveryCodes").([]any) {
		c.target.factor.recoveryCodes = append(c.target.factor.recoveryCodes, recovery.(string))
	}
	w.end(c.target, token, link, addressCode)
	c.session.isEnded = false
}

func removeSecondFactor(w *world) {
	c := w.newCall().aimAt(func(a *account) bool { return a.factor != nil })
	known := pick(w, c.session.opens.password, c.session.opens.password, c.target.password)
	answer := c.client.Act("removeSecondFactor", Vars{"id": c.target.id, "password": known})
	if c.worked("removeSecondFactor", c.managesOrIs() && !c.isOwnScript() && known == c.session.opens.password, answer) {
		c.target.factor = nil
	}
}

// reclaimAccount goes back to before the account was created, so that it counts as planted.
func reclaimAccount(w *world) {
	c, chosen := w.newCall(), w.newPassword()
	known := pick(w, c.session.opens.password, c.session.opens.password, c.target.password)
	answer := c.client.Act("reclaimAccount",
		Vars{"id": c.target.id, "since": "2020-01-01T00:00:00Z", "password": known, "newPassword": chosen})
	if !c.worked("reclaimAccount", c.manages() && !c.session.isScript && known == c.session.opens.password, answer) {
		return
	}
	c.target.mailbox, c.target.factor = c.target.firstMailbox, nil
	c.target.isConfirmed = c.target.isConfirmed && c.target == c.session.opens
	w.signInWith(w.passwordIsSet(c.session.holder, c.target, chosen, c.session))
}

func createAPIToken(w *world) {
	c, isReadOnly := w.newCall(), w.random.IntN(3) == 0
	c.target = c.session.opens
	answer := c.client.Act("createApiToken", Vars{"name": "script", "password": c.target.password, "readOnly": isReadOnly}, "token")
	if c.worked("createApiToken", !c.isOwnScript(), answer) {
		given := w.give(c.session.holder, token, answer.Text("data.result.token"), c.target)
		given.isScript, given.isReadOnly = true, isReadOnly
	}
}

func endSession(w *world) {
	c, ended := w.newCall(), w.pickSecret(token)
	c.target = ended.opens
	w.learnID(ended)
	if ended.id != "" && c.worked("endSession", c.managesOrIs(), c.client.Act("endSession", Vars{"id": ended.id})) {
		ended.isEnded = true
	}
}

func signOut(w *world) {
	c := w.newCall()
	c.target = c.session.opens
	if !c.session.isReadOnly && c.worked("signOut", true, c.client.GraphQL(`mutation { signOut { signedOut } }`, nil)) {
		c.session.isEnded = true
	}
}

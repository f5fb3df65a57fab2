package graph_test

import (
	"testing"
	"time"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func TestAHandedOverLinkEndsWithItsMakersRight(t *testing.T) {
	t.Parallel()
	api := Start(t)
	update := func(input Vars) func(string) {
		return func(id string) { Equal(t, api.Update(id, input).Outcome(), "ok") }
	}
	act := func(mutations ...string) func(string) {
		return func(id string) {
			for _, mutation := range mutations {
				Equal(t, api.Act(mutation, Vars{"id": id}).Outcome(), "ok")
			}
		}
	}
	const holds, void = "ok", "INVALID code"
	for name, c := range map[string]struct {
		makerRole, userRole string
		toMaker, toUser     func(id string)
		want                string
	}{
		"the user gets a role":        {ClubAdministrator, FirstRole, nil, update(Vars{"addRoleIds": ClubAdministrator}), holds},
		"the user is promoted":        {ClubAdministrator, FirstRole, nil, update(Vars{"roleIds": SystemAdministrator}), void},
		"the user is promoted again":  {SystemAdministrator, WorkflowExecutor, nil, update(Vars{"addRoleIds": SystemAdministrator}), void},
		"the user is moved":           {ClubAdministrator, FirstRole, nil, update(Vars{"clubId": OtherClub}), void},
		"the user is signed out":      {ClubAdministrator, FirstRole, nil, act("signOutEverywhere"), void},
		"the maker is renamed":        {ClubAdministrator, FirstRole, update(Vars{"notificationEmail": "new@example.org"}), nil, holds},
		"the maker is still enough":   {SystemAdministrator, FirstRole, update(Vars{"roleIds": ClubAdministrator}), nil, holds},
		"the maker is outranked":      {SystemAdministrator, SystemAdministrator, update(Vars{"roleIds": ClubAdministrator}), nil, void},
		"the maker is demoted":        {ClubAdministrator, FirstRole, update(Vars{"roleIds": nil}), nil, void},
		"the maker is moved":          {ClubAdministrator, FirstRole, update(Vars{"clubId": OtherClub}), nil, void},
		"the maker is locked":         {SystemAdministrator, FirstRole, update(Vars{"accountState": 2}), nil, void},
		"the maker is deleted":        {SystemAdministrator, SystemAdministrator, act("deleteUser", "restoreUser"), nil, void},
		"the maker is signed out":     {ClubAdministrator, FirstRole, act("signOutEverywhere"), nil, void},
		"the maker's password is new": {ClubAdministrator, FirstRole, func(id string) { setPassword(api.Client, id, "long enough") }, nil, void},
	} {
		maker, user := api.NewUser("maker: "+name, Vars{"roleIds": c.makerRole}), api.NewUser("user: "+name, Vars{"roleIds": c.userRole})
		session := api.As(maker)
		code := handOver(session, user)
		resetCode := confirm(api.Client, user, handOver(session, user)).Text("data.result.resetCode")
		session.GraphQL(`mutation { signOut { signedOut } }`, nil)
		if c.toMaker != nil {
			c.toMaker(maker)
		} else {
			c.toUser(user)
		}
		Equal(t, confirm(api.Client, user, code).Outcome(), c.want, name)
		Equal(t, reset(api.Client, user, resetCode, "a new password").Outcome(), c.want, name)
	}
}

func TestTheLinkOfAnAppThatMayNotAdministerOpensNoAdministratorsAccount(t *testing.T) {
	t.Parallel()
	api := Start(t)
	signInAt := func(app Vars) Client {
		return api.WithToken(api.NewApp(app).TokensFor(api.As(ClubAdmin).Token).Text("access_token"))
	}
	narrow := handOver(signInAt(Vars{"mayUseApi": true}), Pilot)
	full := handOver(signInAt(Vars{"mayUseApi": true, "mayAdminister": true}), Pilot)
	outcomes := func() []string {
		return []string{confirm(api.Client, Pilot, narrow).Outcome(), confirm(api.Client, Pilot, full).Outcome()}
	}
	Equal(t, outcomes(), []string{"ok", "ok"})
	for _, edit := range []string{"addRoleIds", "removeRoleIds"} {
		Equal(t, api.Update(Pilot, Vars{edit: ClubAdministrator}).Outcome(), "ok")
		Equal(t, outcomes(), []string{"INVALID code", "ok"}, "after", edit)
	}
}

func TestNoLinkSlipsPastTheEndOfItsMakersSessions(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for range 5 {
		thief := api.As(ClubAdmin)
		together(4, func(i int) string {
			if i == 0 {
				handOver(thief, Pilot)
				return api.Act("signOutEverywhere", Vars{"id": ClubAdmin}).Outcome()
			}
			for n := 0; n < 1000 && thief.Act("createPasswordLink", Vars{"id": Pilot}).Outcome() == "ok"; {
				n++
			}
			return ""
		})
		Equal(t, api.SQL("SELECT count(*) FROM codes"), "0")
	}
}

func TestAHandedOverLinkEndsWithTheAPITokenThatMadeIt(t *testing.T) {
	t.Parallel()
	api := Start(t)
	maker := api.As(ClubAdmin)
	script, other := maker.NewAPIToken(demo.Password, false), maker.NewAPIToken(demo.Password, false)
	maker.NewAPIToken(demo.Password, true)
	codes := []string{handOver(maker, Pilot), handOver(script, Pilot), handOver(other, Pilot)}
	areGood := func() (good []bool) {
		for _, code := range codes {
			good = append(good, linkInfo(api.Client, Pilot, code) != nil)
		}
		return good
	}

	Equal(t, maker.Act("endSession", Vars{"id": api.SQL("SELECT id FROM tokens WHERE read_only")}).Outcome(), "ok")
	Equal(t, areGood(), []bool{true, true, true})
	script.GraphQL(`mutation { signOut { signedOut } }`, nil)
	Equal(t, areGood(), []bool{true, false, true})
	api.SQL("UPDATE tokens SET expires_at = now() WHERE user_id = ? RETURNING 1", ClubAdmin)
	Equal(t, areGood(), []bool{true, false, false})
	Equal(t, deliveriesOf(api.Client, Pilot, "state"), []string{"EXPIRED", "EXPIRED", "HANDED_OVER"})
}

func TestALinkSaysThatItLastsNoLongerThanItsAPIToken(t *testing.T) {
	t.Parallel()
	api := Start(t)
	soon := time.Now().UTC().Add(time.Hour).Format(time.RFC3339)
	made := api.Act("createApiToken", Vars{"name": "brief", "password": demo.Password, "expiresAt": soon}, "token")
	link := api.WithToken(made.Text("data.result.token")).Act("createPasswordLink", Vars{"id": Pilot}, "expiresAt")
	Equal(t, []any{link.Get("data.result.expiresAt"), deliveriesOf(api.Client, Pilot, "expiresAt")}, []any{soon, []string{soon}})
}

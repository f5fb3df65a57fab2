package security_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

var (
	ownSecurity  = "/users/" + Pilot + "/security"
	withPassword = url.Values{"password": {demo.Password}}
)

const deadCodes = "no longer work. If you have kept a copy"

// withNewCodes returns a browser that has just made recovery codes and holds their cookie, the form's answer, and the codes.
func withNewCodes(b Browser) (_ Browser, made Answer, codes []string) {
	made = b.Post("/new-recovery-codes", withPassword)
	shown := b.Follow(made)
	session, _, _ := strings.Cut(b.Cookie, ";")
	b.Cookie = session + "; " + CookieOf(shown, "flsusers_recovery_codes")
	return b, made, strings.Fields(HiddenIn(shown).Get("saved"))
}

func TestOnlyRecoveryCodesThatWorkAreShown(t *testing.T) {
	t.Parallel()
	api := Start(t)
	elsewhere := api.As(Pilot)
	elsewhere.TurnOnSecondFactor(demo.Password)
	b, made, codes := withNewCodes(Open(api, Pilot))
	Equal(t, api.SignIn("pilot", demo.Password+codes[0]).Outcome(), "ok")
	for _, page := range []Answer{b.Follow(made), b.Get(ownSecurity)} {
		Contains(t, page.Body, codes[1:]...)
		Lacks(t, page.Body, codes[0])
	}
	for _, ending := range []func(){
		func() { elsewhere.Act("renewRecoveryCodes", Vars{"password": demo.Password}) },
		func() { elsewhere.Act("removeSecondFactor", Vars{"id": Pilot, "password": demo.Password}) },
	} {
		b, made, codes = withNewCodes(b)
		ending()
		for _, page := range []Answer{b.Follow(made), b.Get(ownSecurity)} {
			Contains(t, page.Body, deadCodes)
			Lacks(t, page.Body, append(codes, "Keep these", "Here are your new")...)
		}
	}
}

func TestSavingTheCodesOfAnOldTabKeepsTheNewOnesOnThePage(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.As(Pilot).TurnOnSecondFactor(demo.Password)
	b, _, former := withNewCodes(Open(api, Pilot))
	b, _, present := withNewCodes(b)
	saved := b.Post("/recovery-codes", url.Values{"saved": {strings.Join(former, "\r\n")}})
	Equal(t, CookieOf(saved, "flsusers_recovery_codes"), "")
	Contains(t, b.Follow(saved).Body, deadCodes, present[0])
	saved = b.Post("/recovery-codes", url.Values{"saved": {strings.Join(present, "\r\n")}})
	Equal(t, CookieOf(saved, "flsusers_recovery_codes"), "flsusers_recovery_codes=")
}

func TestARevokedTokenIsNoLongerShown(t *testing.T) {
	t.Parallel()
	api := Start(t)
	b := Open(api, Pilot)
	made := b.Post("/token", url.Values{"name": {"sync"}, "months": {"1"}, "password": {demo.Password}})
	Contains(t, b.Follow(made).Body, "fls_api_")
	api.Act("endSession", Vars{"id": api.SQL("SELECT id FROM tokens WHERE name = 'sync'")})
	Contains(t, b.Follow(made).Body, "has been revoked or replaced")
	Lacks(t, b.Follow(made).Body, "fls_api_", "Here is your token")
}

func TestTheEndOfAPITokensIsToldBeforeAFactorIsRemovedOrBegun(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const warning = "revokes these API tokens, and their scripts then stop: nightly"
	own := api.As(Pilot)
	Lacks(t, Open(api, Pilot).Get("/second-factor").Body, "revokes")
	own.NewAPIToken(demo.Password, false)
	Contains(t, Open(api, Pilot).Get("/second-factor").Body, warning)

	own.TurnOnSecondFactor(demo.Password)
	b, removal := Open(api, Pilot), "/users/"+Pilot+"/second-factor"
	Contains(t, b.Get(ownSecurity).Body, "Setting it up again revokes your API tokens.")
	Contains(t, b.Get(removal).Body, "revokes all API tokens")
	own.NewAPIToken(demo.Password, false)
	Contains(t, b.Get(removal).Body, warning)
	Contains(t, Open(api, ClubAdmin).Get(removal).Body, warning)
}

package dispatch_test

import (
	"net/http"
	"slices"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/internal/oidc/logouttest"
	. "flsusers/server/apitest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

func signInAt(api *API, at *logouttest.App) string {
	return logouttest.SignInOf(at.TokensFor(api.As(Pilot).Token))
}

func awaitAllSent(api *API) {
	api.T.Helper()
	Eventually(api.T, "no notice waits", func() bool { return api.SQL("SELECT count(*) FROM logout_notices") == "0" })
}

func changeApp(api *API, id string, input Vars) {
	api.T.Helper()
	changed := api.GraphQL(`mutation($id: UUID!, $input: AppInput!) { result: updateApp(id: $id, input: $input) { userErrors { code } } }`,
		Vars{"id": id, "input": input})
	Equal(api.T, changed.Outcome(), "ok")
}

func answerWith(status int, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for pair := range slices.Chunk(headers, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		w.WriteHeader(status)
	}
}

func troubleOf(api *API) []any {
	read := api.GraphQL(`{ apps { trouble } service { appsInTrouble } }`, nil)
	return []any{read.Get("data.apps.0.trouble"), read.Get("data.service.appsInTrouble")}
}

func TestAnAppIsToldOfEveryEndButOneThatItHasAskedFor(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki, session := logouttest.NewApp(api.Client, nil), api.As(Pilot).Token
	wiki.Post("/oidc/revoke", "token", wiki.TokensFor(session).Text("refresh_token"))
	wiki.Get("/console/authorize/sign-out?id_token_hint="+wiki.TokensFor(session).Text("id_token"), "Cookie", "flsusers_session="+session)
	wiki.Authorize(api.As(Pilot).Token) // The app never uses this code.

	code := wiki.Authorize(api.As(Pilot).Token).Get("code")
	stolen := logouttest.SignInOf(wiki.Redeem(code))
	wiki.Redeem(code)
	expired := signInAt(api, wiki)
	api.SQL("UPDATE tokens SET expires_at = now() WHERE id = ? RETURNING 1", expired)
	Equal(t, api.Store.Apps().EndExpired(t.Context()), nil)
	wiki.Await(stolen, expired)
	underOldRights := signInAt(api, wiki)
	changeApp(api, wiki.ID, Vars{"mayUseApi": true})
	ofDeletedApp := signInAt(api, wiki)
	api.Act("deleteApp", Vars{"id": wiki.ID})
	Equal(t, api.Store.Purge(t.Context()), nil)

	awaitAllSent(api)
	Equal(t, wiki.Told(), slices.Sorted(slices.Values([]string{stolen, expired, underOldRights, ofDeletedApp})))
	Equal(t, api.Store.Purge(t.Context()), nil)
	Equal(t, api.SQL("SELECT count(*) FROM logout_receivers"), "0")
}

func TestAFailingAppIsShownAndTriedAgainAndHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	api := Start(t)
	failing, hanging, healthy := logouttest.NewApp(api.Client, nil), logouttest.NewApp(api.Client, nil), logouttest.NewApp(api.Client, nil)
	failing.FailWith(answerWith(http.StatusBadRequest))
	released := make(chan struct{})
	hanging.FailWith(func(_ http.ResponseWriter, r *http.Request) {
		select {
		case <-released:
		case <-r.Context().Done():
		}
	})
	atFailing, atHealthy := signInAt(api, failing), signInAt(api, healthy)
	signInAt(api, hanging)
	api.Update(Pilot, Vars{"accountState": 10})
	healthy.Await(atHealthy)
	close(released)

	Eventually(t, "the trouble shows", func() bool { return troubleOf(api)[0] != nil })
	Equal(t, troubleOf(api)[0], "The receiver answered with the status 400.")
	Equal(t, api.As(ClubAdmin).GraphQL(`{ service { appsInTrouble } }`, nil).Get("data.service.appsInTrouble"), 0)
	failing.FailWith(nil)
	failing.Await(atFailing)
	Eventually(t, "the trouble is over", func() bool { return troubleOf(api)[0] == nil })
	tries := failing.Tries()
	Lacks(t, logouttest.ClaimsOf(tries[0].Token).Body, logouttest.ClaimsOf(tries[1].Token).Text("jti"))
}

func TestANoticeIsGivenUpAfterADayAndTheTroubleStays(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := logouttest.NewApp(api.Client, nil)
	wiki.FailWith(answerWith(http.StatusFound, "Location", "/elsewhere"))
	api.Act("endSession", Vars{"id": signInAt(api, wiki)})
	api.SQL("UPDATE logout_notices SET ended_at = now() - interval '1 day' RETURNING 1")
	awaitAllSent(api)
	Eventually(t, "the trouble shows", func() bool { return troubleOf(api)[0] != nil })
	Equal(t, troubleOf(api), []any{"The receiver answered with a redirect (302), which is not followed.", 1})
}

func TestAnAppCanAskForAWaitAndACorrectedAddressEndsIt(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := logouttest.NewApp(api.Client, nil)
	wiki.FailWith(answerWith(http.StatusTooManyRequests, "Retry-After", "3000"))
	signIn := signInAt(api, wiki)
	api.Act("endSession", Vars{"id": signIn})
	Eventually(t, "the trouble shows", func() bool { return troubleOf(api)[0] != nil })
	api.SQL("UPDATE logout_notices SET due_at = now() RETURNING 1")
	due, err := api.Store.Apps().WithDueNotices(t.Context())
	Equal(t, []any{len(due), err}, []any{0, nil})

	wiki.FailWith(nil)
	changeApp(api, wiki.ID, Vars{"backchannelLogoutUri": wiki.URI + "?corrected"})
	Equal(t, troubleOf(api), []any{nil, 0})
	wiki.Await(signIn)

	wiki.FailWith(answerWith(http.StatusInternalServerError))
	api.Act("endSession", Vars{"id": signInAt(api, wiki)})
	changeApp(api, wiki.ID, Vars{"backchannelLogoutUri": nil})
	Equal(t, api.SQL("SELECT count(*) FROM logout_notices"), "0")
}

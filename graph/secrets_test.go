package graph_test

import (
	"slices"
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

func askAboutSecrets(c Client, secrets ...string) Answer {
	return c.GraphQL(`query($secrets: [String!]!) { valid: areSecretsValid(secrets: $secrets) }`, Vars{"secrets": secrets})
}

func TestOnlyTheOwnerLearnsWhetherASecretIsValid(t *testing.T) {
	t.Parallel()
	api := Start(t)
	pilot := api.As(Pilot)
	code := pilot.TurnOnSecondFactor(demo.Password).RecoveryCodes[0]
	script := pilot.NewAPIToken(demo.Password, true)
	api.NewApp(Vars{"isPublic": true})
	hook := api.Act("createWebhook", Vars{"url": api.URL + "/hook"}, "secret").Text("data.result.secret")
	secrets := []string{code, script.Token, api.NewApp(nil).Secret, hook, "", "nonsense\x00"}
	for range 2 { // Asking uses nothing up.
		Equal(t, askAboutSecrets(pilot, secrets...).Get("data.valid"), []bool{true, true, false, false, false, false})
	}
	Equal(t, api.SQL("SELECT count(last_used_at) FROM tokens WHERE kind = 'API_TOKEN'"), "0")
	Equal(t, askAboutSecrets(api.Client, secrets...).Get("data.valid"), []bool{false, false, true, true, false, false})
	Equal(t, askAboutSecrets(api.NewAPIToken(demo.Password, false), secrets...).Get("data.valid"), make([]bool, 6))
	Equal(t, askAboutSecrets(api.WithToken(""), code).Get("errors.0.extensions.code"), "UNAUTHENTICATED")
	Contains(t, askAboutSecrets(pilot, slices.Repeat([]string{code}, 21)...).Body, "at most 20 secrets")
}

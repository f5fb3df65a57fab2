package page

import "flsusers/console/internal/page/api"

// A page keeps a new secret for a while. Meanwhile another tab, or another person, may revoke or replace it.

// ValidSecrets leaves out the recovery codes, tokens, and secrets of apps and webhooks that no longer work.
func (v *Visit) ValidSecrets(secrets []string) (valid []string, err error) {
	answer, err := api.AreSecretsValid(v, secrets)
	if err != nil {
		return nil, err
	}
	for i, secret := range secrets {
		if answer.AreSecretsValid[i] {
			valid = append(valid, secret)
		}
	}
	return valid, nil
}

// RecallSecret is RecallResult for a page that shows the result's Token. If that no longer works, the result says so in its place.
func (v *Visit) RecallSecret() (Result, error) {
	done, err := v.RecallResult()
	if err != nil || done.Token == "" {
		return done, err
	}
	valid, err := v.ValidSecrets([]string{done.Token})
	if len(valid) == 0 {
		done = Result{Problems: []string{v.T("The token or secret that was shown here has been revoked or replaced, and no longer works.")}}
	}
	return done, err
}

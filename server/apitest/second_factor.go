package apitest

import (
	"fmt"
	"time"

	"github.com/pquerna/otp/totp"
)

// SecondFactor is a user's, as the user keeps it.
type SecondFactor struct {
	Secret        string
	RecoveryCodes []string
}

// TurnOnSecondFactor sets one up for the client's user. It uses up the present code.
func (c Client) TurnOnSecondFactor(password string) SecondFactor {
	c.T.Helper()
	factor := SecondFactor{Secret: c.Act("beginSecondFactor", Vars{"password": password}, "secret").Text("data.result.secret")}
	code, _ := totp.GenerateCode(factor.Secret, time.Now())
	confirmed := c.Act("confirmSecondFactor", Vars{"code": code}, "recoveryCodes")
	codes, _ := confirmed.Get("data.result.recoveryCodes").([]any)
	Equal(c.T, len(codes), 10, confirmed.Body)
	for _, recovery := range codes {
		factor.RecoveryCodes = append(factor.RecoveryCodes, fmt.Sprint(recovery))
	}
	return factor
}

// NextCode is the one after the present one. It is good now, and for at least a minute.
func (f SecondFactor) NextCode() string {
	code, _ := totp.GenerateCode(f.Secret, time.Now().Add(30*time.Second))
	return code
}

// NewAPIToken returns a client with one.
func (c Client) NewAPIToken(password string, readOnly bool) Client {
	c.T.Helper()
	made := c.Act("createApiToken", Vars{"name": "nightly", "password": password, "readOnly": readOnly}, "token")
	Equal(c.T, made.Outcome(), "ok")
	return c.WithToken(made.Text("data.result.token"))
}

package rest

import (
	"net/http"

	"flsusers/rest/internal/api"
	"flsusers/rest/wire"
)

// signIn is OAuth's password grant. Like OWIN, it takes any body for a form and always answers JSON.
func signIn(c *call) error {
	c.reply = reply{mediaType: mediaTypes[0]}
	forbidCaching(c.w.Header())
	refuse := func(code, description string) error {
		return c.write(http.StatusBadRequest, wire.JSON.Append(nil, tokenError, wire.Record{"error": code, "error_description": description}), true)
	}
	data, err := c.readBytes()
	if err != nil {
		return err
	}
	_, label := contentType(c.r)
	form, err := wire.Form.Read(data, label, c.body, "")
	switch {
	case err != nil:
		return refuse("invalid_request", "The character set is not supported. Send UTF-8.")
	case len(form.Mistakes) > 0:
		return refuse("invalid_request", form.Mistakes[0].Message)
	case form.Record["grant_type"] != "password":
		return refuse("unsupported_grant_type", "Send a form with grant_type=password, username and password.")
	}

	answer, err := api.SignIn(c, textOf(form.Record, "username"), textOf(form.Record, "password"))
	if err != nil {
		return err
	}
	result := answer.SignIn
	if len(result.UserErrors) > 0 {
		return refuse("invalid_grant", result.UserErrors[0].Message)
	}
	return c.writeRecord(wire.Record{
		"access_token": result.Token,
		"token_type":   "bearer",
		"expires_in":   result.ExpiresAt.Sub(result.IssuedAt).Seconds(),
		"userName":     result.User.UserName,
		".issued":      result.IssuedAt.Format(http.TimeFormat),
		".expires":     result.ExpiresAt.Format(http.TimeFormat),
	})
}

func changePassword(c *call) error {
	request, err := c.readWholeRecord()
	if err != nil {
		return err
	}
	id := textOf(request, "UserId")
	if id == zeroGUID {
		id = ""
	}
	changed, err := api.ChangePassword(c, id, textOf(request, "OldPassword"), textOf(request, "NewPassword"))
	return c.outcome(err, nil, changed.ChangePassword.UserErrors)
}

package rest

import (
	"cmp"
	"net/http"

	"flsusers/internal/dotnet"
	"flsusers/rest/internal/api"
	"flsusers/rest/wire"
)

func resendInvitation(c *call) error {
	if _, err := c.administratorsClub(); err != nil {
		return err
	}
	request, err := c.readWholeRecord()
	if err != nil {
		return err
	}
	named, err := api.ReadUserByName(c, textOf(request, "UserName"))
	switch user := named.UserByName; {
	case err != nil:
		return err
	case user == nil || user.Id != request["UserId"]:
		return fail(http.StatusBadRequest, "UserId and UserName do not name the same user.")
	case user.EmailConfirmed:
		return fail(http.StatusBadRequest, "The user's email address is confirmed already.")
	}
	c.describeForRetry("", request)
	invited, err := api.InviteUser(c, named.UserByName.Id, textOf(request, "EmailConfirmationLink"))
	if err := c.outcome(err, nil, invited.InviteUser.UserErrors); err != nil {
		return err
	}
	return c.writeUser(&invited.InviteUser.User)
}

func confirmEmail(c *call) error {
	if c.method == http.MethodHead {
		return c.writeRecord(wire.Record{}) // Only looking must confirm nothing.
	}
	id, err := dotnet.ParseGUID(c.queryValue("userId"))
	if err != nil {
		return spellOut(invalidValue("userId", err))
	}
	confirmed, err := api.ConfirmEmail(c, id.String(), c.queryValue("code"))
	if err != nil {
		return err
	}
	result := confirmed.ConfirmEmail
	if len(result.UserErrors) > 0 {
		return fail(http.StatusBadRequest, "%s", result.UserErrors[0].Message)
	}
	return c.writeRecord(wire.Record{"UserId": id.String(), "PasswordResetCode": orNull(result.ResetCode)})
}

func requestReset(c *call) error {
	request, err := c.readWholeRecord()
	if err != nil {
		return spellOut(err)
	}
	nameOrEmail, nameOnly := textOf(request, "UsernameOrNotificationEmailAddress"), request["SearchForUsernameOnly"] == true
	requested, err := api.RequestPasswordReset(c, nameOrEmail, textOf(request, "PasswordResetLink"), nameOnly)
	return spellOut(c.outcome(err, nil, requested.RequestPasswordReset.UserErrors))
}

func resetPassword(c *call) error {
	request, err := c.readWholeRecord()
	if err != nil {
		return spellOut(err)
	}
	id := cmp.Or(textOf(request, "UserId"), zeroGUID)
	reset, err := api.ResetPassword(c, id, textOf(request, "PasswordResetCode"), textOf(request, "NewPassword"))
	return spellOut(c.outcome(err, nil, reset.ResetPassword.UserErrors))
}

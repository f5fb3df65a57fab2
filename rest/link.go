package rest

import (
	"cmp"
	"net/http"

	"flsusers/internal/dotnet"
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
	var data struct {
		User *struct {
			ID             string
			EmailConfirmed bool
		}
	}
	err = c.run(`query($name: String!) { user: userByName(userName: $name) { id emailConfirmed } }`,
		variables{"name": textOf(request, "UserName")}, &data)
	switch {
	case err != nil:
		return err
	case data.User == nil || data.User.ID != request["UserId"]:
		return fail(http.StatusBadRequest, "UserId and UserName do not name the same user.")
	case data.User.EmailConfirmed:
		return fail(http.StatusBadRequest, "The user's email address is confirmed already.")
	}
	user, err := c.mutate(`mutation($id: UUID!, $link: String) {
		result: inviteUser(id: $id, link: $link) { user `+userFields+userErrorFields+` }
	}`, nil, variables{"id": data.User.ID, "link": request["EmailConfirmationLink"]})
	if err != nil {
		return err
	}
	return c.writeUser(user)
}

func confirmEmail(c *call) error {
	if c.method == http.MethodHead {
		return c.writeRecord(wire.Record{}) // Only looking must not use up the code.
	}
	id, err := dotnet.ParseGUID(c.queryValue("userId"))
	if err != nil {
		return spellOut(invalidValue("userId", err))
	}
	result, err := c.runMutation(`mutation($id: UUID!, $code: String!) {
		result: confirmEmail(id: $id, code: $code) { resetCode `+userErrorFields+` }
	}`, variables{"id": id.String(), "code": c.queryValue("code")})
	if err != nil {
		return err
	}
	if len(result.UserErrors) > 0 {
		return fail(http.StatusBadRequest, "%s", result.UserErrors[0].Message)
	}
	return c.writeRecord(wire.Record{"UserId": id.String(), "PasswordResetCode": result.ResetCode})
}

func requestReset(c *call) error {
	request, err := c.readWholeRecord()
	if err == nil {
		_, err = c.mutate(`mutation($who: String!, $link: String, $nameOnly: Boolean!) {
			result: requestPasswordReset(nameOrEmail: $who, link: $link, userNameOnly: $nameOnly) { `+userErrorFields+` }
		}`, nil, variables{
			"who":      textOf(request, "UsernameOrNotificationEmailAddress"),
			"link":     request["PasswordResetLink"],
			"nameOnly": request["SearchForUsernameOnly"] == true,
		})
	}
	return spellOut(err)
}

func resetPassword(c *call) error {
	request, err := c.readWholeRecord()
	if err == nil {
		_, err = c.mutate(`mutation($id: UUID!, $code: String!, $new: String!) {
			result: resetPassword(id: $id, code: $code, newPassword: $new) { `+userErrorFields+` }
		}`, nil, variables{
			"id":   cmp.Or(textOf(request, "UserId"), zeroGUID),
			"code": textOf(request, "PasswordResetCode"),
			"new":  textOf(request, "NewPassword"),
		})
	}
	return spellOut(err)
}

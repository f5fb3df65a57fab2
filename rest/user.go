package rest

import (
	"net/http"
	"slices"

	"github.com/google/uuid"

	"flsusers/rest/internal/api"
	"flsusers/rest/wire"
)

var zeroGUID = uuid.Nil.String()

// putUser serves PUT /api/v1/users/{userId}. It translates the record in the body into one updateUser mutation.
func putUser(c *call) error {
	id, err := c.pathGUID("userId")
	if err != nil {
		return err
	}
	body, err := c.readRecord()
	if err != nil {
		return err
	}
	c.describeForRetry(id, body.Record)
	for _, member := range []string{"UserId", "Id"} {
		if sent, ok := body.Record[member]; ok && sent != id && sent != zeroGUID {
			body.Mistakes = append(body.Mistakes, wire.Mistake{Path: member, Message: "The " + member + " field must be the id in the path."})
		}
	}
	version, err := c.expectedVersion(id)
	if err != nil {
		return err
	}
	dryRun := len(body.Mistakes) > 0 // A dry run finds the remaining errors, so that one response reports them all.
	// On the old server a block was an account state, which an administrator lifted by saving the user as active.
	// So a PUT that sends a state also asks to lift a block.
	unblock := body.Record["AccountState"] != nil
	updated, err := api.UpdateUser(c, id, userInput(c.body, body), version, dryRun, unblock)
	if err := c.outcome(err, body.Mistakes, updated.UpdateUser.UserErrors); err != nil {
		return err
	}
	return c.writeUser(&updated.UpdateUser.User)
}

// createUser creates a user and mails an invitation. If the invitation is refused, it creates the user without one,
// because the old server never let a failed invitation prevent the creation.
func createUser(c *call) error {
	body, err := c.readRecord()
	if err != nil {
		return err
	}
	c.describeForRetry("", body.Record)
	create := func(invite bool) (*api.CreateUserResponse, error) {
		return api.CreateUser(c, userInput(c.body, body), len(body.Mistakes) > 0, invite, textOf(body.Record, "EmailConfirmationLink"))
	}
	created, err := create(true)
	isAboutInviting := func(e userError) bool { return slices.Contains(e.Field, "invite") }
	if slices.ContainsFunc(created.CreateUser.UserErrors, isAboutInviting) {
		created, err = create(false)
	}
	if err := c.outcome(err, body.Mistakes, created.CreateUser.UserErrors); err != nil {
		return err
	}
	return c.writeUser(&created.CreateUser.User)
}

func deleteUser(c *call) error {
	id, err := c.pathGUID("userId")
	if err != nil {
		return err
	}
	version, err := c.expectedVersion(id)
	if err != nil {
		return err
	}
	c.describeForRetry(id, nil)
	deleted, err := api.DeleteUser(c, id, version)
	return c.outcome(err, nil, deleted.DeleteUser.UserErrors)
}

func getUser(c *call) error {
	id, err := c.pathGUID("userId")
	if err != nil {
		return err
	}
	read, err := api.ReadUser(c, id)
	return c.answerGet(read.User, err)
}

func getUserByName(c *call) error {
	read, err := api.ReadUserByName(c, c.pathValue("name"))
	return c.answerGet(read.UserByName, err)
}

func getViewer(c *call) error {
	read, err := api.ReadViewer(c)
	return c.answerGet(&read.Viewer, err)
}

// answerGet answers a GET with the user that was read, or with 304 or 412 if the conditional headers call for that.
func (c *call) answerGet(user *api.UserDetails, err error) error {
	switch {
	case err != nil:
		return err
	case user == nil:
		return errNoUser
	case c.has("If-Match") && !c.matches("If-Match", user.Version):
		return errPrecondition
	case c.matches("If-None-Match", user.Version):
		c.setETag(user.Version)
		forbidCaching(c.w.Header())
		c.w.WriteHeader(http.StatusNotModified)
		return nil
	}
	return c.writeUser(user)
}

func (c *call) writeUser(user *api.UserDetails) error {
	if user.Id == "" { // This is the replay of an earlier success, and the caller may no longer see the user.
		return c.writeNull()
	}
	c.setETag(user.Version)
	return c.writeRecord(wire.Record{
		"UserId": user.Id, "ClubId": user.ClubId, "PersonId": orNull(user.PersonId), "UserRoleIds": user.RoleIds,
		"UserName": user.UserName, "FriendlyName": user.FriendlyName, "Remarks": orNull(user.Remarks),
		"NotificationEmail": user.NotificationEmail, "EmailConfirmed": user.EmailConfirmed,
		"AccountState": user.AccountState, "LanguageId": user.LanguageId,
		"LastPasswordChangeOn": orNull(user.LastPasswordChangeOn), "ForcePasswordChangeNextLogon": user.ForcePasswordChangeNextLogon,
		"Id": user.Id, "CanUpdateRecord": user.CanUpdate, "CanDeleteRecord": user.CanDelete,
	})
}

// orNull turns "" into nil. It is for fields that the API never returns empty, where "" is how Go has decoded a null.
func orNull(text string) any {
	if text == "" {
		return nil
	}
	return text
}

package rest

import (
	"net/http"
	"slices"

	"github.com/google/uuid"

	"flsusers/rest/wire"
)

// userFields gives a user's fields the names of UserDetails.
const userFields = `{
	UserId: id ClubId: clubId FriendlyName: friendlyName NotificationEmail: notificationEmail PersonId: personId
	Remarks: remarks UserName: userName UserRoleIds: roleIds AccountState: accountState
	LastPasswordChangeOn: lastPasswordChangeOn ForcePasswordChangeNextLogon: forcePasswordChangeNextLogon
	EmailConfirmed: emailConfirmed LanguageId: languageId CanUpdateRecord: canUpdate CanDeleteRecord: canDelete version
}`

const updateUser = `mutation($id: UUID!, $input: UpdateUserInput!, $version: Int, $dryRun: Boolean!) {
	result: updateUser(id: $id, input: $input, expectedVersion: $version, dryRun: $dryRun, fromCopy: true) {
		user { ...details signInBlockedUntil } ` + userErrorFields + `
	}
} fragment details on User ` + userFields

func putUser(c *call) error {
	id, err := c.pathGUID("userId")
	if err != nil {
		return err
	}
	body, err := c.readRecord()
	if err != nil {
		return err
	}
	for _, member := range []string{"UserId", "Id"} {
		if sent, ok := body.Record[member]; ok && sent != id && sent != zeroGUID {
			body.Mistakes = append(body.Mistakes, wire.Mistake{Path: member, Message: "The " + member + " field must be the id in the path."})
		}
	}
	version, err := c.expectedVersion(id)
	if err != nil {
		return err
	}
	// With mistakes, a dry run still finds the other errors, so that all come together.
	user, err := c.mutate(updateUser, body.Mistakes, variables{
		"id": id, "input": userInput(c.body, body), "version": version, "dryRun": len(body.Mistakes) > 0,
	})
	if err != nil {
		return err
	}
	// On the old server a block was a state, which an administrator lifted by saving the user as active.
	isBlocked, isAdministered := user["signInBlockedUntil"] != nil, user["CanDeleteRecord"] == true
	if isBlocked && isAdministered && body.Record["AccountState"] == activeState {
		user, err = c.mutate(`mutation($id: UUID!) { result: unblockUser(id: $id) { user `+userFields+userErrorFields+` } }`,
			nil, variables{"id": id})
		if err != nil {
			return err
		}
	}
	return c.writeUser(user)
}

const activeState = int32(1)

var zeroGUID = uuid.Nil.String()

const createUserMutation = `mutation($input: CreateUserInput!, $dryRun: Boolean!, $invite: Boolean!, $link: String) {
	result: createUser(input: $input, dryRun: $dryRun, invite: $invite, link: $link) { user ` + userFields + userErrorFields + ` }
}`

// createUser also invites the user, unless that cannot be done, which never kept the old server from creating one.
func createUser(c *call) error {
	body, err := c.readRecord()
	if err != nil {
		return err
	}
	vars := variables{
		"input": userInput(c.body, body), "dryRun": len(body.Mistakes) > 0, "invite": true, "link": body.Record["EmailConfirmationLink"],
	}
	result, err := c.runMutation(createUserMutation, vars)
	cannotInvite := slices.ContainsFunc(result.UserErrors, func(e userError) bool { return slices.Contains(e.Field, "invite") })
	if cannotInvite {
		vars["invite"] = false
		result, err = c.runMutation(createUserMutation, vars)
	}
	if err != nil {
		return err
	}
	if err := c.refusal(body.Mistakes, result.UserErrors); err != nil {
		return err
	}
	return c.writeUser(result.User)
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
	_, err = c.mutate(`mutation($id: UUID!, $version: Int) {
		result: deleteUser(id: $id, expectedVersion: $version) { `+userErrorFields+` }
	}`, nil, variables{"id": id, "version": version})
	return err
}

func getUser(c *call) error {
	id, err := c.pathGUID("userId")
	if err != nil {
		return err
	}
	return c.queryUser(`query($id: UUID!) { user(id: $id) `+userFields+` }`, variables{"id": id})
}

func getUserByName(c *call) error {
	return c.queryUser(`query($name: String!) { user: userByName(userName: $name) `+userFields+` }`, variables{"name": c.pathValue("name")})
}

func getViewer(c *call) error {
	return c.queryUser(`{ user: viewer `+userFields+` }`, nil)
}

func (c *call) queryUser(query string, vars variables) error {
	var data struct{ User wire.Record }
	if err := c.run(query, vars, &data); err != nil {
		return err
	}
	if data.User == nil {
		return errNoUser
	}
	switch version := versionOf(data.User); {
	case c.has("If-Match") && !c.matches("If-Match", version):
		return errPrecondition
	case c.matches("If-None-Match", version):
		c.setETag(version)
		forbidCaching(c.w.Header())
		c.w.WriteHeader(http.StatusNotModified)
		return nil
	}
	return c.writeUser(data.User)
}

func (c *call) writeUser(user wire.Record) error {
	user["Id"] = user["UserId"]
	c.setETag(versionOf(user))
	return c.writeRecord(user)
}

func versionOf(user wire.Record) int64 {
	version, _ := user["version"].(float64)
	return int64(version)
}

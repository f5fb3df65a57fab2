package rest

import (
	"fmt"
	"strconv"
	"strings"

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
	result: updateUser(id: $id, input: $input, expectedVersion: $version, dryRun: $dryRun) {
		user ` + userFields + userErrorFields + `
	}
}`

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
	return c.writeUser(user)
}

var zeroGUID = uuid.Nil.String()

func createUser(c *call) error {
	body, err := c.readRecord()
	if err != nil {
		return err
	}
	user, err := c.mutate(`mutation($input: CreateUserInput!, $dryRun: Boolean!) {
		result: createUser(input: $input, dryRun: $dryRun) { user `+userFields+userErrorFields+` }
	}`, body.Mistakes, variables{"input": userInput(c.body, body), "dryRun": len(body.Mistakes) > 0})
	if err != nil {
		return err
	}
	return c.writeUser(user)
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
	_, err = c.mutate(`mutation($id: UUID!, $version: Int) { result: deleteUser(id: $id, expectedVersion: $version) { `+userErrorFields+` } }`,
		nil, variables{"id": id, "version": version})
	return err
}

// mutate runs a mutation whose payload is called result, and returns its user.
func (c *call) mutate(mutation string, mistakes []wire.Mistake, vars variables) (wire.Record, error) {
	var data struct {
		Result struct {
			User       wire.Record
			UserErrors []userError
		}
	}
	if err := c.run(mutation, vars, &data); err != nil {
		return nil, err
	}
	return data.Result.User, c.refusal(mistakes, data.Result.UserErrors)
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
	return c.writeUser(data.User)
}

func (c *call) writeUser(user wire.Record) error {
	user["Id"] = user["UserId"]
	c.w.Header().Set("ETag", fmt.Sprintf(`"%.0f"`, user["version"]))
	return c.writeRecord(user)
}

// expectedVersion translates If-Match. A tag that is not ours becomes version 0,
// which no user has. A weak tag counts, because proxies that compress weaken ours.
func (c *call) expectedVersion(id string) (any, error) {
	header := strings.TrimSpace(strings.Join(c.r.Header.Values("If-Match"), ","))
	if header == "" || header == "*" {
		return nil, nil
	}
	var current struct{ User struct{ Version int64 } }
	several := strings.Contains(header, ",")
	if several {
		if err := c.run(`query($id: UUID!) { user(id: $id) { version } }`, variables{"id": id}, &current); err != nil {
			return nil, err
		}
	}
	for tag := range strings.SplitSeq(header, ",") {
		version, err := strconv.ParseInt(strings.Trim(strings.TrimPrefix(strings.TrimSpace(tag), "W/"), `"`), 10, 32)
		if err == nil && (!several || version == current.User.Version) {
			return version, nil
		}
	}
	return int64(0), nil
}

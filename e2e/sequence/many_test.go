package sequence

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	. "flsusers/server/apitest"
)

// edit is a change that a list or an import can make.
type edit struct {
	input Vars
	// apply has the model follow.
	apply func(*account)
}

func (w *world) pickEdit() edit {
	role, club, reader := pick(w, roles...), pick(w, Club, Club, OtherClub), pick(w, w.actors...)
	enable := edit{Vars{"accountState": 1}, func(a *account) { a.isActive = true }}
	return pick(w, enable, enable,
		edit{Vars{"accountState": 10}, func(a *account) { a.isActive = false }},
		edit{Vars{"roleIds": roleIDs(role)}, func(a *account) { a.role = role }},
		edit{Vars{"clubId": club}, func(a *account) { a.club = club }},
		edit{Vars{"notificationEmail": reader.address()}, func(a *account) { a.mailbox = reader }},
	)
}

func (w *world) follow(e edit, a *account) {
	before := *a
	e.apply(a)
	if !a.isActive || a.mailbox != before.mailbox {
		w.end(a, mailedCode, link, addressCode)
	}
	if a.club != before.club || a.isPrivileged() && a.role != before.role {
		w.end(a, link)
	}
}

// mayMake knows that anyone who sees an account may send the values that it has.
func (c call) mayMake(e edit, a *account) bool {
	after, caller := *a, c.session.opens
	e.apply(&after)
	switch {
	case after == *a:
		return true
	case after.mailbox != a.mailbox && a == caller:
		return !c.session.isScript
	}
	return caller.manages(a) && caller.manages(&after)
}

func updateMany(c Client, ids []string, input Vars) Answer {
	const mutation = `mutation($ids: [UUID!]!, $input: UpdateUserInput!) { result: updateUsers(ids: $ids, input: $input) { userErrors { code } } }`
	return c.GraphQL(mutation, Vars{"ids": ids, "input": input})
}

func updateList(w *world) {
	c, other, e := w.newCall(), w.pickAccount(), w.pickEdit()
	answer := updateMany(c.client, []string{c.target.id, other.id}, e.input)
	if c.worked("updateUsers", c.mayMake(e, c.target) && c.mayMake(e, other), answer) {
		c.story[len(c.story)-1] += fmt.Sprint(" and ", other.name, ": ", e.input)
		w.follow(e, c.target)
		w.follow(e, other)
	}
}

func deleteList(w *world) {
	c := w.newCall()
	if c.worked("deleteUsers", c.manages(), c.client.Act("deleteUsers", Vars{"ids": []string{c.target.id}})) {
		w.deleted(c.target)
	}
}

// importUser has the operator, who may do anything, import a file in which one account differs.
func importUser(w *world) {
	a, e := w.pickAccount(), w.pickEdit()
	after := *a
	e.apply(&after)
	Equal(w.root.T, w.importFiles(&after, []string{cmp.Or(after.role, FirstRole)}), true) // Without grants the roles would stay.
	if !a.isDeleted {
		w.tell("import", "the operator imports %s with %v", a.name, e.input)
		w.follow(e, a)
	}
}

// importFiles imports one account with these roles, and reports whether the files were taken.
func (w *world) importFiles(a *account, roleIDs []string) bool {
	state := map[bool]string{true: "1", false: "10"}[a.isActive]
	values := []string{a.id, a.club, a.name, a.name, a.mailbox.address(), "1", state}
	dir := w.root.T.TempDir()
	write := func(table string, lines ...string) string {
		path := filepath.Join(dir, table+".csv")
		Equal(w.root.T, os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600), nil)
		return "--" + table + "=" + path
	}
	grants := []string{"UserId,RoleId"}
	for _, role := range roleIDs {
		grants = append(grants, a.id+","+role)
	}
	output := w.command("import", "--update", write("user-roles", grants...),
		write("clubs", "ClubId,Clubname", Club+",Demo", OtherClub+",Other"),
		write("users", "UserId,ClubId,Username,FriendlyName,NotificationEmail,EmailConfirmed,AccountState", strings.Join(values, ",")))
	if strings.Contains(output, "a role that belongs to another club") {
		return false
	}
	Contains(w.root.T, output, "Users: 0 new")
	return true
}

package server_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"flsusers/internal/account"
	. "flsusers/server/apitest"
)

// TestNoPlaceForgetsAField takes each field of account.Profile through the places that docs/architecture.md lists.
func TestNoPlaceForgetsAField(t *testing.T) {
	t.Parallel()
	api := Start(t)
	schema := api.GraphQL(`{ __type(name: "UpdateUserInput") { inputFields { name } } }`, nil)
	inputs := schema.Get("data.__type.inputFields.*.name").([]any)
	inputs = slices.DeleteFunc(inputs, func(name any) bool { return name == "addRoleIds" || name == "removeRoleIds" })
	profile := reflect.TypeFor[account.Profile]()
	Equal(t, len(inputs), profile.NumField())
	Equal(t, api.GraphQL(`{ viewer { editableFields } }`, nil).Get("data.viewer.editableFields"), inputs)

	samples := map[string]any{
		"string": "other text", "*string": "other text", "int32": 2, "bool": true, "uuid.UUID": OtherClub, "*uuid.UUID": Nothing,
		"[]uuid.UUID": []string{FirstRole}, "*time.Time": "2020-01-01T00:00:00Z",
	}
	for field := range profile.Fields() {
		i := slices.IndexFunc(inputs, func(name any) bool { return strings.EqualFold(name.(string), field.Name) })
		if i < 0 {
			t.Fatalf("UpdateUserInput lacks %s", field.Name)
		}
		name, value := inputs[i].(string), samples[field.Type.String()]
		expectStored := func(id, how string) {
			answer := api.GraphQL(`query($id: UUID!) { user(id: $id) { `+name+` history(first: 1) { nodes { fields { field after } } } } }`, Vars{"id": id})
			Equal(t, answer.Get("data.user."+name), value, name, how)
			Contains(t, JSON(answer.Get("data.user.history")), JSON(Vars{"field": name, "after": value}))
		}
		created := api.NewUser("created", Vars{"emailConfirmed": false, name: value})
		expectStored(created, "created")
		record := api.Get("/api/v1/users/" + created).Body
		api.Act("deleteUser", Vars{"id": created})

		updated := api.NewUser("created", Vars{"emailConfirmed": false})
		Equal(t, api.Do("PUT", "/api/v1/users/"+updated, strings.ReplaceAll(record, created, updated)).Status, 200, name)
		expectStored(updated, "read and saved by the legacy routes")
		api.Act("deleteUser", Vars{"id": updated})
	}
}

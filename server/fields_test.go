package server_test

import (
	"fmt"
	"html"
	"reflect"
	"slices"
	"strings"
	"testing"

	"flsusers/db/dbtest"
	"flsusers/internal/account"
	"flsusers/internal/texts"
	. "flsusers/server/apitest"
)

// These tests take each field of account.Profile through every place that must know it. docs/contributing.md lists the places.

var samplesByType = map[string]any{
	"string": "zyx text", "*string": "zyx text", "int32": 2, "*int32": 987654321, "bool": true,
	"uuid.UUID": OtherClub, "*uuid.UUID": Nothing, "[]uuid.UUID": []string{FirstRole}, "*time.Time": "1987-06-05T04:03:02Z",
	"*day.Day": "1987-06-05", "*bool": true,
}

// samplesByName is for a field whose check refuses the sample of its type.
var samplesByName = map[string]any{"locale": "fr"}

// fixedChoices lists the text fields that allow only fixed values, and so need not be personal.
var fixedChoices = []string{"locale"}

func forEachField(t *testing.T, test func(t *testing.T, api *API, name string, sample any)) {
	t.Parallel()
	api := Start(t)
	names := api.GraphQL(`{ viewer { editableFields } }`, nil).Get("data.viewer.editableFields").([]any)
	for field := range reflect.TypeFor[account.Profile]().Fields() {
		t.Run(field.Name, func(t *testing.T) {
			i := slices.IndexFunc(names, func(name any) bool { return strings.EqualFold(name.(string), field.Name) })
			if i < 0 {
				t.Fatal("the table in internal/account/fields.go has no row for it")
			}
			name := names[i].(string)
			sample, isOwn := samplesByName[name]
			if !isOwn {
				sample = samplesByType[field.Type.String()]
			}
			test(t, Serve(t, api.DatabaseURL), name, sample)
		})
	}
}

// withUser creates a user, runs test, and then erases the user, so that its unique values can be used again.
func withUser(api *API, fields Vars, test func(id string)) {
	fields["emailConfirmed"] = fields["emailConfirmed"] == true
	id := api.NewUser("sample", fields)
	defer api.Act("eraseUser", Vars{"id": id})
	defer api.Act("deleteUser", Vars{"id": id})
	test(id)
}

func expectStored(api *API, id, name string, value any, advice string) {
	api.T.Helper()
	answer := api.GraphQL(`query($id: UUID!) { user(id: $id) { `+name+` history { nodes { fields { field after } } } } }`, Vars{"id": id})
	Equal(api.T, answer.Get("data.user."+name), value, advice, answer.Get("errors"))
	Contains(api.T, JSON(answer.Get("data.user.history")), JSON(Vars{"field": name, "after": value}))
}

func TestEachFieldIsStoredAndRead(t *testing.T) {
	const advice = "Does Row.User in db/internal/users/row.go copy it?"
	forEachField(t, func(t *testing.T, api *API, name string, sample any) {
		withUser(api, Vars{name: sample}, func(id string) { expectStored(api, id, name, sample, advice) })
		withUser(api, Vars{}, func(id string) {
			Equal(t, api.Update(id, Vars{name: sample}).Outcome(), "ok", "Is it in UpdateUserInput?")
			expectStored(api, id, name, sample, advice)
		})
	})
}

// A legacy GET followed by a PUT of the same body must not change any field.
func TestEachFieldSurvivesALegacyPut(t *testing.T) {
	forEachField(t, func(t *testing.T, api *API, name string, sample any) {
		withUser(api, Vars{name: sample}, func(id string) {
			path := "/api/v1/users/" + id
			record := api.Get(path)
			Equal(t, len(record.Get("").(Vars)) <= 16, true, "UserDetails is frozen")
			Equal(t, api.Do("PUT", path, record.Body).Status, 200)
			expectStored(api, id, name, sample, "after a PUT")
			Lacks(t, api.Get("/api/v1/auditlogs/User/"+id).Body, `"PropertyName":""`)
		})
	})
}

func TestEachFieldIsInTheConsole(t *testing.T) {
	forEachField(t, func(t *testing.T, api *API, name string, sample any) {
		withUser(api, Vars{name: sample}, func(id string) {
			page := html.UnescapeString(api.Get("/console/users/"+id, "Cookie", "flsusers_session=demo").Body)
			isShown := strings.Contains(page, `name="was.`+name+`"`) || strings.Contains(page, `<dl class="field `+name+`">`)
			Equal(t, isShown, true, "Add it to userFields in console/internal/members/user_fields.go.")
			Equal(t, texts.English.Label(name) != "", true, "Add its label to internal/texts/labels.go.")
			if text, isText := sample.(string); isText {
				Contains(t, page, text)
			}
			download := api.Get("/console/users/"+id+"/data.json", "Cookie", "flsusers_session=demo")
			Equal(t, download.Get("profile."+name), sample, "Add it to ReadOwnData in console/internal/members/api/download.graphql.")
		})
	})
}

func TestEachPersonalFieldIsErasedEverywhere(t *testing.T) {
	forEachField(t, func(t *testing.T, api *API, name string, sample any) {
		if !slices.Contains(account.PersonalFields(), account.Field(name)) {
			field, _ := reflect.TypeFor[account.Profile]().FieldByNameFunc(func(goName string) bool { return strings.EqualFold(goName, name) })
			isFreeText := strings.HasSuffix(field.Type.String(), "string") && !slices.Contains(fixedChoices, name)
			Equal(t, isFreeText, false, "Free text can name a person, so mark it personal.")
			return
		}
		if sample == true { // We cannot search a dump for true, so check through the API.
			var erased string
			withUser(api, Vars{name: sample}, func(id string) { erased = id })
			left := api.GraphQL(`query($id: UUID!) { user(id: $id, includeDeleted: true) { `+name+` } }`, Vars{"id": erased})
			Equal(t, left.Get("data.user."+name) == true, false, "The user still has it after eraseUser.")
			return
		}
		withUser(api, Vars{name: sample}, func(string) { Contains(t, dbtest.Dump(t, api.DatabaseURL), fmt.Sprint(sample)) })
		Equal(t, strings.Contains(dbtest.Dump(t, api.DatabaseURL), fmt.Sprint(sample)), false, "The database still holds it after eraseUser.")
	})
}

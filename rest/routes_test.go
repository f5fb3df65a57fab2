package rest_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"flsusers/internal/charset"
	. "flsusers/server/apitest"
)

const formType = "application/x-www-form-urlencoded"

func token(c Client, form string) Answer {
	return c.WithToken("").Do("POST", "/Token", form, "Content-Type", formType)
}

// TestTheWebClientsScreens sends what the FLS web client sends, in its order.
func TestTheWebClientsScreens(t *testing.T) {
	t.Parallel()
	api := Start(t)
	signedIn := token(api.Client, "username=ClubAdmin&Password=demo-password&grant_type=password")
	issued, _ := time.Parse(http.TimeFormat, signedIn.Get("").(Vars)[".issued"].(string))
	Equal(t, signedIn.Body, fmt.Sprintf(`{"access_token":%q,"token_type":"bearer","expires_in":1209600,"userName":"clubadmin",".issued":%q,".expires":%q}`,
		signedIn.Text("access_token"), issued.Format(http.TimeFormat), issued.AddDate(0, 0, 14).Format(http.TimeFormat)))
	Contains(t, signedIn.Header.Get("Cache-Control"), "no-store")
	web := api.WithToken(signedIn.Text("access_token"))
	Equal(t, web.Get("/api/v1/users/my").Get("UserRoleIds"), []string{ClubAdministrator})
	Equal(t, web.Get("/api/v1/userroles").Get("*.RoleApplicationKeyString"),
		[]string{"ClubAdministrator", "FlightOperator", "SampleRole1", "SampleRole2", "SystemAdministrator", "WorkflowExecutor"})
	Equal(t, web.Get("/api/v1/clubs/my").Get("ClubName"), "Demo Gliding Club")

	Equal(t, web.Get("/api/v1/persons/listitems").Body, "[]")
	Equal(t, web.Get("/api/v1/clubs").Get("*.ClubId"), []string{Club})
	created := web.Do("POST", "/api/v1/users", `{"ClubId":"`+OtherClub+`","AccountState":"1","CanUpdateRecord":true,"EmailConfirmed":true,
		"UserName":"new/one","FriendlyName":"New","NotificationEmail":"n@example.org","UserRoleIds":["`+SecondRole+`","`+FirstRole+`"],"EmailConfirmationLink":"/#/confirm"}`)
	id := created.Text("UserId")
	Equal(t, []any{created.Get("ClubId"), created.Get("AccountState"), created.Get("LanguageId"), created.Get("EmailConfirmed")}, []any{Club, 1, 1, false})
	Equal(t, web.Get("/api/v1/users/name/NEW%2Fone").Body, created.Body)

	edited := strings.Replace(created.Body, `"EmailConfirmed":false`, `"EmailConfirmed":true`, 1)
	Equal(t, web.Do("POST", "/api/v1/users/"+id, edited, "X-HTTP-Method-Override", "PUT").Body, edited)
	Equal(t, web.Do("POST", "/api/v1/users/page/0/100", `{"Sorting":{"UserName":"asc"},"SearchFilter":{"FriendlyName":"NEW"}}`).Body,
		`{"Items":[{"UserId":"`+id+`","FriendlyName":"New","NotificationEmail":"n@example.org","UserName":"new/one",`+
			`"UserRoles":"Sample Role 2, Sample Role 1","ClubName":"Demo Gliding Club","AccountState":"Aktiv",`+
			`"Id":"`+id+`","CanUpdateRecord":true,"CanDeleteRecord":true}],"PageStart":0,"PageSize":100,"TotalRows":1}`)

	deleted := web.Do("POST", "/api/v1/users/"+id, `{"id":"`+id+`"}`, "X-HTTP-Method-Override", "DELETE")
	Equal(t, []any{deleted.Status, deleted.Body}, []any{200, ""})
	Equal(t, web.Get("/api/v1/users/"+id).Status, 404)

	changed := web.Do("PUT", "/api/v1/users/changepassword", `{"UserId":"`+ClubAdmin+`","OldPassword":"demo-password","NewPassword":"neu & größer"}`)
	Equal(t, []any{changed.Status, changed.Body}, []any{200, ""})
	Equal(t, token(api.Client, "grant_type=password&username=clubadmin&password=neu+%26+gr%C3%B6%C3%9Fer").Status, 200)
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for form, want := range map[string]string{
		"grant_type=password&username=pilot&password=wrong": "invalid_grant", "grant_type=password": "invalid_grant",
		"grant_type=client_credentials": "unsupported_grant_type", "": "unsupported_grant_type", "password=%FC": "invalid_request",
	} {
		answer := token(api.Client, form)
		Equal(t, []any{answer.Status, answer.Get("error"), answer.Text("error_description") != ""}, []any{400, want, true})
	}
	pilot, before := api.As(Pilot), api.Snapshot()
	for _, c := range []struct {
		client                   Client
		method, path, body, want string
	}{
		{pilot, "PUT", "users/changepassword", `{"OldPassword":"wrong","NewPassword":"long enough"}`, "400 passwordChangeRequest.OldPassword"},
		{pilot, "PUT", "users/changepassword", `{"NewPassword":"short"}`, "400 passwordChangeRequest.NewPassword passwordChangeRequest.OldPassword"},
		{pilot, "PUT", "users/changepassword", `{"UserId":"` + Admin + `","OldPassword":"demo-password","NewPassword":"long enough"}`, "403 "},
		{pilot, "POST", "users", "{" + minimal + "}", "403 "},
		{pilot, "DELETE", "users/" + Pilot, "", "403 "},
		{pilot, "GET", "users", "", "403 "},
		{pilot, "GET", "users/club", "", "403 "},
		{pilot, "POST", "users/page", "", "403 "},
		{pilot, "GET", "users/name/admin", "", "404 "},
		{api.As(OtherAdmin), "GET", "users/club/" + Club, "", "404 "},
		{api.Client, "GET", "users/name/%00%FF", "", "404 "},
		{api.Client, "DELETE", "users/" + Admin, "", "403 "},
		{api.Client, "POST", "users", `{"UserName":"Pilot","FriendlyName":"P","PersonId":"x"}`,
			"400 userRegistrationDetails.NotificationEmail userRegistrationDetails.PersonId userRegistrationDetails.UserName"},
		{api.Client, "POST", "users/page/-1", "", "400 start"},
		{api.Client, "POST", "users/page", `{"Sorting":{"Password":"asc"}}`, "400 pageableSearchFilter.Sorting"},
		{api.WithToken(""), "POST", "users/lostpassword", "{}", "400 "},
	} {
		Equal(t, modelStateKeys(t, c.client.Do(c.method, "/api/v1/"+c.path, c.body)), c.want, c.method, c.path)
	}
	Equal(t, api.Snapshot(), before)
}

func TestPages(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const dictionary = `<Sorting xmlns:a="http://schemas.microsoft.com/2003/10/Serialization/Arrays">
		<a:KeyValueOfstringstring><a:Key>UserName</a:Key><a:Value>desc</a:Value></a:KeyValueOfstringstring></Sorting>`
	for _, c := range []struct{ path, contentType, body, want string }{
		{"", "", "", "[admin clubadmin otheradmin pilot sample string 6] 0 100 5"},
		{"/1/2", "application/json", `{"Sorting":{"PersonName":"asc"},"SearchFilter":null}`, "[clubadmin otheradmin] 1 2 5"},
		{"/4/9999", "application/json", `{}`, "[sample string 6] 4 500 5"},
		{"", "application/json", `{"Sorting":{"clubName":"DESC","UserName":"asc"},"SearchFilter":{"UserRoles":"admin"}}`, "[otheradmin admin clubadmin] 0 100 3"},
		{"", "application/json", `{"SearchFilter":{"PersonName":"a"}}`, "[] 0 100 0"},
		{"/0/1", formType, `Sorting[UserName]=desc&SearchFilter.AccountState=aktiv`, "[pilot] 0 1 4"},
		{"/0/1", "text/xml", `<PageableSearchFilterOfUserOverviewSearchFilterAbC><SearchFilter><ClubName>demo</ClubName></SearchFilter>` + dictionary +
			`</PageableSearchFilterOfUserOverviewSearchFilterAbC>`, "[sample string 6] 0 1 4"},
	} {
		page := api.Do("POST", "/api/v1/users/page"+c.path, c.body, "Content-Type", c.contentType, "Accept", "application/json")
		Equal(t, fmt.Sprint(page.Get("Items.*.UserName"), page.Get("PageStart"), page.Get("PageSize"), page.Get("TotalRows")), c.want, page.Body)
	}
}

func TestListsInXML(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const base = `xmlns="http://schemas.datacontract.org/2004/07/FLS.Data.WebApi`
	const root = ` xmlns:i="http://www.w3.org/2001/XMLSchema-instance" ` + base
	Equal(t, api.WithToken("").Get("/api/v1/languages?xml=true").Body, `<ArrayOfLanguageListItem`+root+`.Globalization"><LanguageListItem>`+
		`<LanguageId>1</LanguageId><LanguageKey>DE</LanguageKey><LanguageName>Deutsch</LanguageName></LanguageListItem></ArrayOfLanguageListItem>`)
	Equal(t, api.As(OtherAdmin).Get("/api/v1/users/overview/club?xml=true").Body, `<ArrayOfUserOverview`+root+`.User"><UserOverview>`+
		`<CanDeleteRecord `+base+`">true</CanDeleteRecord><CanUpdateRecord `+base+`">true</CanUpdateRecord><Id `+base+`">`+OtherAdmin+`</Id>`+
		`<AccountState>Aktiv</AccountState><ClubName>Other Gliding Club</ClubName><FriendlyName>Other Club Administrator</FriendlyName>`+
		`<NotificationEmail>otheradmin@example.org</NotificationEmail><PersonName i:nil="true" /><UserId>`+OtherAdmin+`</UserId>`+
		`<UserName>otheradmin</UserName><UserRoles>Vereins-Administrator</UserRoles></UserOverview></ArrayOfUserOverview>`)
	api.Do("DELETE", "/api/v1/users/"+OtherAdmin, "")
	Equal(t, api.Get("/api/v1/users/club/"+OtherClub+"?xml=true").Body, `<ArrayOfUserOverview`+root+`.User" />`)
	Equal(t, api.Get("/api/v1/useraccountstates").Get("*.AccountStateName"), []string{"Aktiv", "Deaktiviert", "Gesperrt"})
}

func TestALongListComesWhole(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SQL(`INSERT INTO users (id, club_id, user_name, name_key, friendly_name, friendly_key, notification_email, email_key,
			role_ids, account_state, force_password_change_next_logon, email_confirmed, language_id)
		SELECT gen_random_uuid(), ?, n, n, n, n, n, n, '{}', 1, false, false, 1 FROM generate_series(1000, 1994) AS n RETURNING 1`, Club)
	names := api.Get("/api/v1/users").Get("*.UserName").([]any)
	Equal(t, []any{len(names), names[0], names[500], names[999]}, []any{1000, "1000", "1500", "sample string 6"})

	wide := api.Get("/api/v1/users?xml=true", "Accept-Charset", "utf-16").Body
	text, err := charset.Decode([]byte(wide[2:]), "utf-16")
	var list struct {
		Names []string `xml:"UserOverview>UserName"`
	}
	Equal(t, errors.Join(err, xml.Unmarshal([]byte(text), &list)), nil)
	Equal(t, list.Names, names)
	Lacks(t, text, "\uFEFF")
}

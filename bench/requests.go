package main

import (
	"crypto/md5"
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"

	"github.com/google/uuid"
)

const (
	fields    = "id userName friendlyName notificationEmail remarks accountState version"
	ourUser   = "{ " + fields + " club { name } roles { name } }"
	peersUser = "{ " + fields + " club: clubByClubId { name } roles: rolesList { name } }"
	roleID    = "187a8729-92bc-2932-ac83-15f14724019b"
	roleName  = `"Segelflugleiter"`
)

func id(seed string) string { return uuid.UUID(md5.Sum([]byte(seed))).String() }

func (s *site) anyUser() string { return id(strconv.Itoa(1 + rand.IntN(s.users))) }

// anyNames are those of a user who is not the caller.
func (s *site) anyNames() (n int, userName, friendlyName string) {
	n = 1 + rand.IntN(len(s.names)-1)
	return n, s.names[n][0], s.names[n][1]
}

func newValue() string { return "Value " + strconv.FormatInt(rand.Int64N(1e12), 10) }

func graphQL(query, variables, want string, times int) exchange {
	body := `{"query":"` + query + `","variables":{` + variables + `}}`
	return exchange{method: http.MethodPost, path: "/graphql", contentType: "application/json", body: body, want: want, times: times}
}

func updateOf(user, field string) exchange {
	pair := `"` + field + `":"` + newValue() + `"`
	return graphQL("mutation($id: UUID!, $input: UpdateUserInput!) { updateUser(id: $id, input: $input) { user { "+fields+" } userErrors { code } } }",
		`"id":"`+user+`","input":{`+pair+`}`, pair, 1)
}

func (s *site) update() exchange { return updateOf(s.anyUser(), "remarks") }
func (s *site) rename() exchange { return updateOf(s.anyUser(), "friendlyName") }

func (s *site) peerUpdates(field, argument string) func() exchange {
	return func() exchange {
		value := newValue()
		return graphQL("mutation($input: ChangeUserInput!) { changeUser(input: $input) { user { "+fields+" } } }",
			`"input":{"token":"bench","target":"`+s.anyUser()+`","`+argument+`":"`+value+`"}`, `"`+field+`":"`+value+`"`, 1)
	}
}

// puts send a whole record in which only the remarks are new.
func (s *site) puts(contentType, template string) func() exchange {
	return func() exchange {
		n, userName, friendlyName := s.anyNames()
		user, value := id(strconv.Itoa(n)), newValue()
		body := fmt.Sprintf(template, user, id("club"+strconv.Itoa(n/200)), friendlyName, userName, value, roleID)
		return exchange{method: http.MethodPut, path: "/api/v1/users/" + user, contentType: contentType, body: body, want: value, times: 1}
	}
}

const (
	jsonUser = `{"UserId":"%[1]s","ClubId":"%[2]s","FriendlyName":"%[3]s","NotificationEmail":"%[4]s@example.org","Remarks":"%[5]s",` +
		`"UserName":"%[4]s","UserRoleIds":["%[6]s"],"AccountState":1,"ForcePasswordChangeNextLogon":false,"EmailConfirmed":true,` +
		`"LanguageId":1,"Id":"%[1]s","CanUpdateRecord":true,"CanDeleteRecord":true}`
	base    = `xmlns="http://schemas.datacontract.org/2004/07/FLS.Data.WebApi`
	xmlUser = `<UserDetails xmlns:i="http://www.w3.org/2001/XMLSchema-instance" ` + base + `.User">` +
		`<CanDeleteRecord ` + base + `">true</CanDeleteRecord><CanUpdateRecord ` + base + `">true</CanUpdateRecord><Id ` + base + `">%[1]s</Id>` +
		`<AccountState>1</AccountState><ClubId>%[2]s</ClubId><EmailConfirmed>true</EmailConfirmed>` +
		`<ForcePasswordChangeNextLogon>false</ForcePasswordChangeNextLogon><FriendlyName>%[3]s</FriendlyName><LanguageId>1</LanguageId>` +
		`<LastPasswordChangeOn i:nil="true" /><NotificationEmail>%[4]s@example.org</NotificationEmail><PersonId i:nil="true" />` +
		`<Remarks>%[5]s</Remarks><UserId>%[1]s</UserId><UserName>%[4]s</UserName>` +
		`<UserRoleIds xmlns:d2p1="http://schemas.microsoft.com/2003/10/Serialization/Arrays"><d2p1:guid>%[6]s</d2p1:guid></UserRoleIds></UserDetails>`
)

// anyPlace is a name with at least a page of users after it.
func (s *site) anyPlace() string {
	for {
		if _, name, _ := s.anyNames(); name < "z" {
			return name
		}
	}
}

// page asks for 100 users after a cursor. It spells the cursor as db/internal/list does, since paging there would take long.
func page(field string, place ...string) exchange {
	signature := field + "+"
	if field != "USER_NAME" {
		signature += "USER_NAME+"
	}
	cursor := base64.RawURLEncoding.EncodeToString([]byte(signature + "\x00" + strings.Join(place, "\x00")))
	return graphQL("query($after: Cursor) { users(first: 100, after: $after, orderBy: {field: "+field+"}) { nodes "+ourUser+" } }",
		`"after":"`+cursor+`"`, `"club":`, 100)
}

func (s *site) pageByName() exchange {
	return page("USER_NAME", s.anyPlace())
}

func (s *site) peerPage() exchange {
	return graphQL(`query($after: String) { pageOfUsersList(token: \"bench\", afterName: $after) `+peersUser+" }",
		`"after":"`+s.anyPlace()+`"`, `"club":`, 100)
}

const lastChange = "history(first: 1) { nodes { at action } }"

func pageOf300(moreFields string) exchange {
	return graphQL("{ users(first: 300) { nodes { "+fields+" "+moreFields+" } } }", "", `"userName":`, 300)
}

func (s *site) read() exchange {
	return graphQL("query($id: UUID!) { user(id: $id) "+ourUser+" }", `"id":"`+s.anyUser()+`"`, roleName, 1)
}

func (s *site) peerRead() exchange {
	return graphQL(`query($id: UUID!) { findUser(token: \"bench\", target: $id) `+peersUser+" }", `"id":"`+s.anyUser()+`"`, roleName, 1)
}

func wrongSignIn() exchange {
	return graphQL(`mutation($name: String!) { signIn(userName: $name, password: \"wrong\") { userErrors { code } } }`,
		`"name":"`+newValue()+`"`, "INVALID", 1)
}

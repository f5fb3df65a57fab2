package main

import (
	"context"
	"crypto/md5"
	"encoding/base64"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
)

// workload is one thing to measure.
type workload struct {
	name string
	// writes, if not nil, must gain one history entry for each request.
	writes *site
	run    func(ctx context.Context, length time.Duration) (sample, error)
}

// The names that the ratios refer to.
const (
	floorUpdate   = "update: floor"
	peerUpdate    = "update: PostGraphile"
	ourUpdate     = "update: updateUser"
	putJSON       = "update: PUT JSON"
	putXML        = "update: PUT XML"
	floorRename   = "rename: floor"
	peerRename    = "rename: PostGraphile"
	ourRename     = "rename: updateUser"
	peerRead      = "one user: PostGraphile"
	ourRead       = "one user: flsusers"
	peerPage      = "page of 100: PostGraphile"
	ourPage       = "page of 100: flsusers"
	oneUser       = "16 writers on one user"
	floodedUpdate = "updateUser beside a flood of sign-ins"
	smallUpdate   = "large: updateUser on the main database"
	largeUpdate   = "large: updateUser"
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
	return exchange{http.MethodPost, "/graphql", "application/json", `{"query":"` + query + `","variables":{` + variables + `}}`, want, times}
}

func over(p *process, connections int, next func() exchange) func(context.Context, time.Duration) (sample, error) {
	return func(ctx context.Context, length time.Duration) (sample, error) {
		return drive(ctx, p.address, connections, length, next)
	}
}

func updateOf(user, field string) exchange {
	pair := `"` + field + `":"` + newValue() + `"`
	return graphQL("mutation($id: UUID!, $input: UpdateUserInput!) { updateUser(id: $id, input: $input) { user { "+fields+" } userErrors { code } } }",
		`"id":"`+user+`","input":{`+pair+`}`, pair, 1)
}

func (s *site) update(name, field string, user func() string) workload {
	return workload{name, s, over(s.service, connections, func() exchange { return updateOf(user(), field) })}
}

func (s *site) peerUpdate(name, field, argument string) workload {
	return workload{name, s, over(s.peer, connections, func() exchange {
		value := newValue()
		return graphQL("mutation($input: ChangeUserInput!) { changeUser(input: $input) { user { "+fields+" } } }",
			`"input":{"token":"bench","target":"`+s.anyUser()+`","`+argument+`":"`+value+`"}`, `"`+field+`":"`+value+`"`, 1)
	})}
}

func (s *site) floorUpdate(name, arguments string) workload {
	return workload{name, s, func(ctx context.Context, length time.Duration) (sample, error) {
		return s.floor(ctx, length, arguments)
	}}
}

// put sends a whole record in which only the remarks are new.
func (s *site) put(name, contentType, template string) workload {
	return workload{name, s, over(s.service, connections, func() exchange {
		n, userName, friendlyName := s.anyNames()
		user, value := id(strconv.Itoa(n)), newValue()
		body := fmt.Sprintf(template, user, id("club"+strconv.Itoa(n/200)), friendlyName, userName, value, roleID)
		return exchange{http.MethodPut, "/api/v1/users/" + user, contentType, body, value, 1}
	})}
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

// page asks for 100 users after a cursor. It spells the cursor as db/order.go does, since paging there would take long.
func page(field string, place ...string) exchange {
	signature := field + "+"
	if field != "USER_NAME" {
		signature += "USER_NAME+"
	}
	cursor := base64.RawURLEncoding.EncodeToString([]byte(signature + "\x00" + strings.Join(place, "\x00")))
	return graphQL("query($after: Cursor) { users(first: 100, after: $after, orderBy: {field: "+field+"}) { nodes "+ourUser+" } }",
		`"after":"`+cursor+`"`, `"club":`, 100)
}

func (s *site) updatesAndReads() []workload {
	return []workload{
		s.floorUpdate(floorUpdate, "'Value ' || :value, NULL"),
		s.peerUpdate(peerUpdate, "remarks", "newRemarks"),
		s.update(ourUpdate, "remarks", s.anyUser),
		s.put(putJSON, "application/json", jsonUser),
		s.put(putXML, "application/xml", xmlUser),
		{peerRead, nil, over(s.peer, connections, func() exchange {
			return graphQL(`query($id: UUID!) { findUser(token: \"bench\", target: $id) `+peersUser+" }", `"id":"`+s.anyUser()+`"`, roleName, 1)
		})},
		{ourRead, nil, over(s.service, connections, func() exchange {
			return graphQL("query($id: UUID!) { user(id: $id) "+ourUser+" }", `"id":"`+s.anyUser()+`"`, roleName, 1)
		})},
		{peerPage, nil, over(s.peer, connections, func() exchange {
			return graphQL(`query($after: String) { pageOfUsersList(token: \"bench\", afterName: $after) `+peersUser+" }",
				`"after":"`+s.anyPlace()+`"`, `"club":`, 100)
		})},
		{ourPage, nil, over(s.service, connections, func() exchange { return page("USER_NAME", s.anyPlace()) })},
	}
}

func (s *site) renames() []workload {
	return []workload{
		s.floorUpdate(floorRename, "NULL, 'Value ' || :value"),
		s.peerUpdate(peerRename, "friendlyName", "newFriendlyName"),
		s.update(ourRename, "friendlyName", s.anyUser),
	}
}

// searchesAndPages are timed one at a time, as a person at a screen meets them.
func (s *site) searchesAndPages() []workload {
	alone := func(name string, next func() exchange) workload {
		return workload{"large: " + name, nil, over(s.service, 1, next)}
	}
	search := func(term, count string) exchange {
		return graphQL("query($text: String) { users(first: 20, search: $text) { "+count+" nodes "+ourUser+" } }", `"text":"`+term+`"`, `"club":`, 0)
	}
	lastName := func() string { return s.anyPlace()[:6] }
	return []workload{
		alone("search for a last name, with totalCount", func() exchange { return search(lastName(), "totalCount") }),
		alone("search for 1 to 5 letters", func() exchange { return search(lastName()[:1+rand.IntN(5)], "") }),
		alone("search for 2 letters that nobody has", func() exchange {
			nothing := search("qx", "")
			nothing.want = `"nodes":[]`
			return nothing
		}),
		alone("page by user name", func() exchange { return page("USER_NAME", s.anyPlace()) }),
		alone("page by friendly name", func() exchange { return page("FRIENDLY_NAME", lastName(), "") }),
		alone("page by email", func() exchange { return page("NOTIFICATION_EMAIL", lastName(), "") }),
		alone("page by club", func() exchange { return page("CLUB_NAME", "club "+strconv.Itoa(rand.IntN(s.users/200)/10), "") }),
		alone("page by id", func() exchange { return page("ID", "0"+s.anyUser()[1:], "") }),
		alone("page by account state", func() exchange { return page("ACCOUNT_STATE_NAME", "aktiv", s.anyPlace()) }),
		alone("page by roles", func() exchange { return page("ROLE_NAMES", "segelflugleiter", s.anyPlace()) }),
	}
}

// listAll reads the unpaged legacy list, to show that its memory is bounded.
func (s *site) listAll(ctx context.Context) (string, error) {
	start := time.Now()
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+s.service.address+"/api/v1/users", nil)
	request.Header.Set("Authorization", "Bearer bench")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if listed := strings.Count(string(body), `"UserId"`); err == nil && listed != s.users+1 {
		err = fmt.Errorf("the list has %d users of %d", listed, s.users+1)
	}
	return fmt.Sprintf("GET /api/v1/users on the large database: %d MB in %.0f s, with a peak resident memory of %d MB.\n",
		len(body)/1_000_000, time.Since(start).Seconds(), s.service.peakMemory()), err
}

package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"time"
)

// measureLarge shows what grows with the number of users.
func (r *results) measureLarge(ctx context.Context, main *site) error {
	if *large == 0 {
		return nil
	}
	s, err := main.newSite(ctx, "large", *binary, *large)
	if err != nil {
		return err
	}
	r.note("The upgrade of %d users from format 1 took %.0f s.", s.users, s.upgrade.Seconds())
	if err := r.alternate(ctx, fewRounds(), main.updates(smallUpdate, main.service), s.updates(largeUpdate, s.service)); err != nil {
		return err
	}
	if err := r.measureOnce(ctx, append(s.searches(), s.pages()...)...); err != nil {
		return err
	}
	if !selected("large: legacy list") {
		return nil
	}
	return r.measureLegacyList(ctx, s)
}

// alone times requests one at a time, as a person meets them.
func (s *site) alone(name string, next func() exchange) workload {
	return workload{"large: " + name, nil, over(s.service, 1, next)}
}

func (s *site) lastName() string {
	return s.anyPlace()[:6]
}

// search also asks for the count.
func search(text, arguments string) exchange {
	return graphQL("query($text: String) { users(first: 20, search: $text "+arguments+") { totalCount nodes "+ourUser+" } }",
		`"text":"`+text+`"`, `"totalCount":`, 1)
}

func (s *site) searches() []workload {
	letters := func(count int) func() exchange {
		return func() exchange { return search(s.lastName()[:count], "") }
	}
	return []workload{
		s.alone("search for a last name", letters(6)),
		s.alone("search for a last and a first name", func() exchange {
			_, _, friendlyName := s.anyNames()
			first, last, _ := strings.Cut(friendlyName, " ")
			return search(last+" "+first, "")
		}),
		s.alone("search for 4 letters", letters(4)),
		s.alone("search for 3 letters", letters(3)),
		s.alone("search for 2 letters", letters(2)),
		s.alone("search for 1 letter", letters(1)),
		s.alone("search for 2 letters that nobody has", func() exchange { return search("qx", "") }),
		s.alone("search for a word that everybody has", func() exchange { return search("example", "") }),
		s.alone("search for nothing", func() exchange { return search("", "") }),
		s.alone("search for 3 letters among the active", func() exchange { return search(s.lastName()[:3], "filter: {accountState: 1}") }),
		s.alone("search for 2 letters among the active", func() exchange { return search(s.lastName()[:2], "filter: {accountState: 1}") }),
		s.alone("search for 3 letters with a status", func() exchange { return search(s.lastName()[:3], "filter: {status: NO_PASSWORD}") }),
		s.alone("search for 2 letters with a status", func() exchange { return search(s.lastName()[:2], "filter: {status: NO_PASSWORD}") }),
		s.alone("search for a status that nobody has", func() exchange { return search("", "filter: {status: BLOCKED}") }),
		s.alone("search for 2 letters in one club", func() exchange { return asClubAdministrator(search(s.lastName()[:2], "")) }),
	}
}

func asClubAdministrator(e exchange) exchange {
	e.token = "watcher0"
	return e
}

func (s *site) pages() []workload {
	newest := func(field string) func() exchange {
		return func() exchange {
			return graphQL("{ users(first: 100, orderBy: {field: "+field+", direction: DESC}) { nodes "+ourUser+" } }", "", `"club":`, 100)
		}
	}
	changes := func() exchange {
		return graphQL("{ changes(first: 100) { nodes { at action actorName userFriendlyName fields { field after } } } }", "", `"action":`, 100)
	}
	return []workload{
		s.alone("page by user name", s.pageByName),
		s.alone("page by friendly name", func() exchange { return page("FRIENDLY_NAME", s.lastName(), "") }),
		s.alone("page by email", func() exchange { return page("NOTIFICATION_EMAIL", s.lastName(), "") }),
		s.alone("page by club", func() exchange { return page("CLUB_NAME", "club "+strconv.Itoa(rand.IntN(s.users/200)/10), "") }),
		s.alone("page by id", func() exchange { return page("ID", "0"+s.anyUser()[1:], "") }),
		s.alone("page by account state", func() exchange { return page("ACCOUNT_STATE_NAME", "aktiv", s.anyPlace()) }),
		s.alone("page by roles", func() exchange { return page("ROLE_NAMES", "segelflugleiter", s.anyPlace()) }),
		s.alone("page by last sign-in", func() exchange { return page("LAST_SIGN_IN_AT", "1970-01-01T00:00:00.000000Z", s.anyPlace()) }),
		s.alone("page by creation, newest first", newest("CREATED_AT")),
		s.alone("page by last change, newest first", newest("UPDATED_AT")),
		s.alone("page by last change, oldest first", func() exchange { return page("UPDATED_AT", "2000-01-01T00:00:00.000000Z", "") }),
		s.alone("page of changes", changes),
		s.alone("page of changes in one club", func() exchange { return asClubAdministrator(changes()) }),
	}
}

// measureLegacyList reads the unpaged legacy list, to show that its memory is bounded.
func (r *results) measureLegacyList(ctx context.Context, s *site) error {
	start := time.Now()
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+s.service.address+"/api/v1/users", nil)
	request.Header.Set("Authorization", "Bearer bench")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		return err
	}
	listed, all := strings.Count(string(body), `"UserId"`), 1+s.users+1+watchers
	if listed != all {
		return fmt.Errorf("the list has %d users of %d", listed, all)
	}
	r.note("GET /api/v1/users on the large database: %d MB in %.0f s, with %d MB resident.",
		len(body)/1_000_000, time.Since(start).Seconds(), s.service.peakMemory())
	return nil
}

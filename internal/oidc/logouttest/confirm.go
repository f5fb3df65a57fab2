package logouttest

import (
	"net/http"
	"net/url"
	"regexp"

	"flsusers/server/apitest"
)

var questionField = regexp.MustCompile(`name="question" value="([^"]+)"`)

// TokensAfterConfirming is like TokensFor, and says yes if the user is asked whether to go on. The pairs change the request.
func TokensAfterConfirming(at apitest.App, session string, pairs ...string) apitest.Answer {
	path, cookie := "/console/authorize?"+at.Request(pairs...), "flsusers_session="+session
	page := at.Get(path, "Cookie", cookie)
	if question := questionField.FindStringSubmatch(page.Body); question != nil {
		at.Do(http.MethodPost, path, "question="+question[1], "Cookie", cookie, "Content-Type", "application/x-www-form-urlencoded")
		page = at.Get(path, "Cookie", cookie)
	}
	back, err := url.Parse(page.Header.Get("Location"))
	apitest.Equal(at.T, err, nil)
	return at.Redeem(back.Query().Get("code"))
}

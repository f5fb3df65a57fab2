package signin_test

import (
	"html"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// computer is a browser that keeps cookies, and follows redirects until one leaves the service.
type computer struct{ Client }

func newComputer(api *API) computer {
	c := computer{NewClient(api.T, api.URL, "")}
	c.HTTP.Jar, _ = cookiejar.New(nil)
	c.HTTP.CheckRedirect = func(next *http.Request, _ []*http.Request) error {
		if !strings.HasPrefix(next.URL.String(), api.URL) {
			return http.ErrUseLastResponse
		}
		return nil
	}
	return c
}

// open comes from an app, with these changes to a good request.
func (c computer) open(from App, pairs ...string) Answer {
	return c.Get("/oidc/authorize?" + from.Request(pairs...))
}

func (c computer) post(path string, form url.Values) Answer {
	return c.Do("POST", path, form.Encode(), "Content-Type", "application/x-www-form-urlencoded")
}

var (
	forms   = regexp.MustCompile(`(?s)<form [^>]*action="([^"]*)".*?</form>`)
	anchors = regexp.MustCompile(`<a [^>]*href="([^"]*)"[^>]*>([^<]*)</a>`)
)

// formWith returns the address and the hidden fields of the form that has this button.
func (c computer) formWith(page Answer, button string) (action string, fields url.Values) {
	c.T.Helper()
	for _, form := range forms.FindAllStringSubmatch(page.Body, -1) {
		if strings.Contains(form[0], ">"+button+"</button>") {
			return html.UnescapeString(form[1]), HiddenIn(Answer{Body: form[0]})
		}
	}
	c.T.Fatalf("there is no button %q in %s", button, page.Body)
	return "", nil
}

// press sends a form, with these pairs of a name and a value typed in.
func (c computer) press(page Answer, button string, typed ...string) Answer {
	c.T.Helper()
	action, fields := c.formWith(page, button)
	for i := 0; i < len(typed); i += 2 {
		fields.Set(typed[i], typed[i+1])
	}
	return c.post(action, fields)
}

func (c computer) linkIn(page Answer, text string) string {
	c.T.Helper()
	for _, anchor := range anchors.FindAllStringSubmatch(page.Body, -1) {
		if anchor[2] == text {
			return strings.TrimPrefix(html.UnescapeString(anchor[1]), c.URL)
		}
	}
	c.T.Fatalf("there is no link %q in %s", text, page.Body)
	return ""
}

func (c computer) signIn(page Answer, userName string) Answer {
	c.T.Helper()
	return c.press(page, "Sign in", "userName", userName, "password", demo.Password)
}

// replyIn is what a page or a redirect takes to the app in the address. It is empty if the browser stays.
func replyIn(page Answer) url.Values {
	address, _ := url.Parse(page.Header.Get("Location") + strings.TrimPrefix(page.Header.Get("Refresh"), "0; url="))
	return address.Query()
}

package rest_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/url"
	"strings"
	"testing"
	"time"
	"unicode"

	. "flsusers/server/apitest"
)

const minimal = `"ClubId":"8e290e99-b267-430c-a98d-9f61a5a99cad","FriendlyName":"A","NotificationEmail":"a","UserName":"a"`

func TestIfMatch(t *testing.T) {
	t.Parallel()
	api := Start(t)
	Equal(t, api.Get(samplePath).Header.Get("ETag"), `"1"`)
	for i, c := range []struct {
		ifMatch string
		status  int
		etag    string
	}{
		{`"1"`, 200, `"2"`}, {`"1"`, 412, ""}, {`"other"`, 412, ""}, {`"99999999999"`, 412, ""}, {`"1", "7"`, 412, ""},
		{`"1", "2"`, 200, `"3"`}, {`W/"3"`, 200, `"4"`}, {`*`, 200, `"5"`},
	} {
		answer := api.Do("PUT", samplePath, fmt.Sprintf(`{%s,"LanguageId":%d}`, minimal, i+1), "If-Match", c.ifMatch)
		Equal(t, []any{answer.Status, answer.Header.Get("ETag")}, []any{c.status, c.etag}, c.ifMatch)
	}
	Equal(t, api.Do("DELETE", samplePath, "", "If-Match", `"4"`).Status, 412)
	Equal(t, api.Do("DELETE", samplePath, "", "If-Match", `"5"`).Status, 200)
}

func TestTypeAndValidationErrorsComeTogether(t *testing.T) {
	t.Parallel()
	api := Start(t)
	before := api.Snapshot()
	answer := api.Do("PUT", samplePath, `{"clubId":"`+Nothing+`","accountState":"x","UserName":"PILOT","FriendlyName":{},"UserRoleIds":["`+Nothing+`"]}`)
	Equal(t, modelState(t, answer), map[string][]string{
		"userDetails.accountState":      {"The value of accountState is not valid: expected a whole number from -2147483648 to 2147483647."},
		"userDetails.FriendlyName":      {"The value of FriendlyName is not valid: expected text."},
		"userDetails.NotificationEmail": {"The NotificationEmail field is required."},
		"userDetails.ClubId":            {"The ClubId field names a club that does not exist."},
		"userDetails.UserRoleIds":       {"The UserRoleIds field names a role that does not exist."},
		"userDetails.UserName":          {"Another user already has this UserName."},
	})
	Equal(t, api.Snapshot(), before)
}

func TestTheTokenIsCheckedFirst(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for _, token := range []string{"", "wrong"} {
		client := api.WithToken(token)
		for _, answer := range []Answer{
			client.Get(samplePath), client.Get("/api/v1/users/junk"), client.Do("PUT", samplePath, "{"+minimal+"}"),
			client.Do("PUT", samplePath, "{"), client.Do("PUT", samplePath, "x", "Content-Type", "text/plain"),
		} {
			Equal(t, []any{answer.Status, answer.Header.Get("WWW-Authenticate"), answer.Body},
				[]any{401, "Bearer", `{"Message":"Authorization has been denied for this request."}`})
		}
	}
}

func TestHeaders(t *testing.T) {
	t.Parallel()
	api := Start(t)
	Contains(t, api.Get(samplePath).Header.Get("Cache-Control"), "no-cache", "no-store")
	html := api.Get(samplePath, "Accept", "text/html").Header
	Contains(t, html.Get("Content-Security-Policy")+html.Get("X-Content-Type-Options"), "sandbox", "nosniff")
	Equal(t, api.Do("PATCH", samplePath, "").Header.Get("Allow"), "GET,PUT,DELETE")
	for _, head := range []Answer{api.Do("HEAD", samplePath, ""), api.Do("POST", samplePath, "", "X-HTTP-Method-Override", "HEAD")} {
		Equal(t, []any{head.Status, head.Header.Get("ETag"), head.Body}, []any{200, `"1"`, ""})
	}
	Equal(t, api.Get(samplePath, "X-HTTP-Method-Override", "DELETE").Get("UserId"), Sample)
	Equal(t, api.Get("/api/v1/users/"+Nothing).Status, 404)
	for accept, want := range map[string]string{
		"application/json;q=0, text/xml": "text/xml", "application/*": "application/json", "text/xml, application/xml": "text/xml",
		"*/*;q=0.9, text/xml;q=0.8": "application/json", "text/*, */*": "text/json", ";;,": "application/json",
	} {
		Equal(t, api.Get(samplePath, "Accept", accept).Header.Get("Content-Type"), want+"; charset=utf-8", accept)
	}
}

func TestInputPastTheLimits(t *testing.T) {
	t.Parallel()
	api := Start(t)
	const asJSON, asXML, asForm = "application/json", "text/xml", "application/x-www-form-urlencoded"
	form, before := "ClubId="+Club+"&FriendlyName=A&NotificationEmail=a&UserName=a", api.Snapshot()
	for _, c := range []struct {
		contentType, body, says string
		status                  int
	}{
		{asJSON, `{"Remarks":"` + strings.Repeat("a", 1<<20) + `"}`, "1 MiB", 413},
		{asJSON, `{"a":` + strings.Repeat("[", 64), "64 levels", 400},
		{asJSON, `{` + minimal + `,"UserRoleIds":[` + strings.Repeat(`"`+FirstRole+`",`, 1001) + `]}`, "at most 1000", 400},
		{asJSON, `{` + minimal + strings.Repeat(`,"UserRoleIds":["`+FirstRole+`"]`, 1001) + `}`, "at most 1000", 400},
		{asXML, `<UserDetails>` + strings.Repeat("<a>", 64), "64 levels", 400},
		{asXML, `<!DOCTYPE a [<!ENTITY b "c">]><UserDetails/>`, "DOCTYPE", 400},
		{asXML, `<UserDetails><UserRoleIds>` + strings.Repeat("<guid>"+FirstRole+"</guid>", 1001), "at most 1000", 400},
		{asForm, form + "&UserRoleIds[2000000000]=" + FirstRole, "index from 0 to 1000", 400},
		{asForm, form + strings.Repeat("&UserRoleIds="+FirstRole, 1001), "at most 1000", 400},
		{asForm, form + "&a" + strings.Repeat("[a]", 64) + "=1", "64 levels", 400},
		{asJSON + "; charset=klingon", "{}", "character set", 415},
	} {
		for _, transfer := range []string{"", "chunked"} {
			answer := api.Do("PUT", samplePath, c.body, "Content-Type", c.contentType, "Transfer-Encoding", transfer)
			Equal(t, answer.Status, c.status, c.says)
			Contains(t, answer.Body, c.says)
		}
	}
	Equal(t, api.Snapshot(), before)
	Equal(t, api.Do("PUT", samplePath, `{`+minimal+`,"a":`+strings.Repeat("[", 63)+strings.Repeat("]", 63)+
		`,"UserRoleIds":[`+strings.Repeat(`"`+FirstRole+`",`, 1000)+`]}`).Get("UserRoleIds"), []string{FirstRole})
}

func TestAnyValidUserSurvivesEveryFormat(t *testing.T) {
	t.Parallel()
	api := Start(t)
	random := rand.New(rand.NewPCG(5, 6))
	pieces := strings.Split("a|Ü|日|😀| |\t|\r\n|\n|\r|\x01|\x1b|\x7f|\u0085|\u2028|\uFEFF|\uFFFD|\uFFFE|\uFFFF|<|>|&|]]>|\"|'|\\|%|+|=|&#x1B;|\\u0041|/*", "|")
	text := func() string {
		value := "x"
		for range random.IntN(12) {
			if piece := pieces[random.IntN(len(pieces))]; random.IntN(2) == 0 {
				value += piece
			} else {
				value = piece + value
			}
		}
		return value
	}
	withoutControls := func(r rune) rune {
		if unicode.IsControl(r) || r == '\u2028' {
			return -1
		}
		return r
	}
	lineEnds := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	blank := Vars{"friendlyName": "-", "notificationEmail": "-", "userName": "-", "remarks": nil, "personId": nil, "roleIds": nil,
		"accountState": 0, "languageId": 0, "lastPasswordChangeOn": nil, "emailConfirmed": nil, "forcePasswordChangeNextLogon": nil}

	for range 25 {
		moment := time.Unix(random.Int64N(3e11)-6e10, random.Int64N(1e7)*100).In(time.FixedZone("", (random.IntN(113)-56)*15*60))
		user := Vars{
			"clubId": Club, "friendlyName": text(), "notificationEmail": text(), "userName": strings.Map(withoutControls, text()), "remarks": text(), "personId": Nothing,
			"roleIds": []string{SecondRole, FirstRole}[:random.IntN(3)], "accountState": random.Int32(), "languageId": -random.Int32(),
			"lastPasswordChangeOn": moment.Format(time.RFC3339Nano), "emailConfirmed": random.IntN(2) == 0, "forcePasswordChangeNextLogon": random.IntN(2) == 0,
		}
		for _, mediaType := range []string{"application/json", "text/html", "application/xml", "application/x-www-form-urlencoded"} {
			api.Update(Sample, blank)
			Equal(t, api.Update(Sample, user).Outcome(), "ok")
			fetched := api.Get(samplePath, "Accept", mediaType, "Accept-Charset", []string{"utf-8", "utf-16"}[random.IntN(2)])
			body, contentType := fetched.Body, fetched.Header.Get("Content-Type")
			if strings.Contains(mediaType, "form") {
				body, contentType = asForm(api.Get(samplePath).Get("").(Vars)), mediaType
			}
			Equal(t, api.Do("PUT", samplePath, body, "Content-Type", contentType).Header.Get("ETag"), fetched.Header.Get("ETag"), "unedited", body)

			api.Update(Sample, blank)
			api.Do("PUT", samplePath, body, "Content-Type", contentType)
			want := maps.Clone(user)
			for field, value := range want {
				if text, ok := value.(string); ok && mediaType == "application/xml" {
					want[field] = lineEnds.Replace(text)
				}
			}
			Equal(t, api.User(Sample), want, mediaType)
		}
	}
}

func asForm(record Vars) string {
	form := url.Values{}
	for name, value := range record {
		items, isList := value.([]any)
		if !isList {
			items = []any{value}
		}
		for _, item := range items {
			text, isText := item.(string)
			if !isText {
				text = JSON(item)
			}
			form.Add(name, text)
		}
	}
	return form.Encode()
}

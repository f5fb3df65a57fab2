package rest_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// outcomeUnder sends a request under a key, and returns its status and whether it was replayed.
func outcomeUnder(c Client, key, method, path, body string, headers ...string) string {
	answer := c.Do(method, path, body, append(headers, "Idempotency-Key", key)...)
	return strings.TrimSpace(fmt.Sprint(answer.Status, " ", answer.Header.Get("Idempotent-Replayed")))
}

func TestARetryInAnotherSpellingIsReplayed(t *testing.T) {
	t.Parallel()
	mail := StartMailServer(t, "smtp")
	api := Start(t, mail.Use)
	const asForm, asXML = "application/x-www-form-urlencoded", "text/xml"

	create := func(body string, headers ...string) string {
		return outcomeUnder(api.Client, "create", "POST", "/api/v1/users", body, headers...)
	}
	Equal(t, create(`{"UserName":"tow","FriendlyName":"Tow","NotificationEmail":"tow@example.org"}`), "200")
	Equal(t, create(`{ notificationEmail: 'tow@example.org', Remarks: null, FriendlyName: "\u0054ow", UserName: "tow", }`), "200 true")
	Equal(t, create("FriendlyName=Tow&UserName=tow&NotificationEmail=tow%40example.org", "Content-Type", asForm), "200 true")
	Equal(t, create(`{"UserName":"tow","FriendlyName":"Tow ","NotificationEmail":"tow@example.org"}`), "422")

	id := api.Get("/api/v1/users/name/tow").Text("UserId")
	resend := func(body string) string {
		return outcomeUnder(api.Client, "resend", "POST", "/api/v1/users/resendemailtoken", body)
	}
	Equal(t, resend(`{"UserId":"`+id+`","UserName":"tow"}`), "200")
	Equal(t, resend(`{"UserName": "tow", "UserId": "`+strings.ToUpper(id)+`"}`), "200 true")

	// The first change is one statement, and the second, with its new address, a transaction.
	for _, edit := range []Vars{{"remarks": "edited"}, {"notificationEmail": "edited@example.org"}} {
		original := api.User(Sample)
		api.Update(Sample, edit)
		record, xml := api.Get(samplePath), api.Get(samplePath+"?xml=true").Body
		api.Update(Sample, original)
		put := func(path, body string, headers ...string) string {
			return outcomeUnder(api.Client, JSON(edit), "PUT", path, body, headers...)
		}
		Equal(t, put(samplePath, record.Body), "200")
		before := api.Snapshot()
		sorted, _ := json.MarshalIndent(record.Get(""), "", "  ")
		Equal(t, put(samplePath, string(sorted)), "200 true")
		Equal(t, put(strings.ToUpper(samplePath), xml, "Content-Type", asXML), "200 true")
		Equal(t, put(samplePath, strings.Replace(record.Body, "edited", "another", 1)), "422")
		Equal(t, put(samplePath, record.Body, "If-Match", `"1"`), "422")
		Equal(t, api.Snapshot(), before)
	}

	remove := func(id, tags string) string {
		return outcomeUnder(api.Client, "delete", "DELETE", "/api/v1/users/"+id, "", "If-Match", tags)
	}
	Equal(t, remove(Pilot, `"1", "7"`), "200")
	Equal(t, remove(strings.ReplaceAll(Pilot, "-", ""), `"7","1"`), "200 true")
	Equal(t, remove(Sample, `"1", "7"`), "422")
}

func TestAKeyIsStoredAndFoundAsThePreviousReleaseDoes(t *testing.T) {
	t.Parallel()
	api := Start(t)
	body := "{" + minimal + "}"
	Equal(t, outcomeUnder(api.Client, "k", "PUT", samplePath, body), "200")
	ofTheBytes := sha256.Sum256([]byte(`0 0 "k"updateUser "` + Sample + `" [[] []] ` + body))
	Equal(t, api.SQL("SELECT encode(request_hash, 'hex') FROM retry_keys"), fmt.Sprintf("%x", ofTheBytes))

	api.SQL("UPDATE retry_keys SET meaning_hash = NULL RETURNING 1")
	Equal(t, outcomeUnder(api.Client, "k", "PUT", samplePath, body), "200 true")
	Equal(t, outcomeUnder(api.Client, "k", "PUT", samplePath, "{"+minimal+`,"Remarks":"another"}`), "422")
}

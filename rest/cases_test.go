package rest_test

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

var samplePath = "/api/v1/users/" + Sample

func testdata(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

type payload struct {
	Body   *string
	Base64 []byte `json:"body_base64"`
}

func (p payload) text() (string, bool) {
	if p.Body != nil {
		return *p.Body, true
	}
	return string(p.Base64), p.Base64 != nil
}

// wireCase is a request with its answer, either recorded from the old server's libraries or decided to differ.
type wireCase struct {
	Group, Name string
	Request     struct {
		payload
		Method, Path string
		Headers      map[string]string
		Chunked      bool
	}
	Expect struct {
		payload
		Status         int
		ContentType    string   `json:"content_type"`
		ModelStateKeys []string `json:"model_state_keys"`
		Messages       map[string][]string
	}
}

func TestRecordedCases(t *testing.T) {
	t.Parallel()
	api, sample := Start(t), testdata(t, "sample.json")
	lines := strings.Split(strings.TrimSpace(testdata(t, "cases.jsonl")), "\n")
	Equal(t, len(lines), 192)
	for _, line := range lines {
		var c wireCase
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		name := c.Group + "/" + c.Name
		Equal(t, api.Do("PUT", samplePath, sample).Get(""), Answer{Body: sample}.Get(""))
		before := api.Snapshot()

		headers := []string{"Content-Type", ""}
		for header, value := range c.Request.Headers {
			headers = append(headers, header, value)
		}
		if c.Request.Chunked {
			headers = append(headers, "Transfer-Encoding", "chunked")
		}
		body, _ := c.Request.text()
		answer := api.Do(c.Request.Method, c.Request.Path, body, headers...)

		Equal(t, answer.Status, c.Expect.Status, name, answer.Body)
		if c.Expect.ContentType != "" {
			Equal(t, answer.Header.Get("Content-Type"), c.Expect.ContentType, name)
		}
		if want, ok := c.Expect.text(); ok && answer.Body != want {
			t.Errorf("%s\n got: %q\nwant: %q", name, answer.Body, want)
		}
		if answer.Status < 400 {
			continue
		}
		Equal(t, api.Snapshot(), before, name)
		state := modelState(t, answer)
		if c.Expect.ModelStateKeys != nil {
			Equal(t, slices.Sorted(maps.Keys(state)), slices.Sorted(slices.Values(c.Expect.ModelStateKeys)), name)
		}
		for key, messages := range c.Expect.Messages {
			Equal(t, state[key], messages, name)
		}
	}
}

// modelState reads an error with the standard library, which also shows that it is well formed.
func modelState(t *testing.T, answer Answer) map[string][]string {
	t.Helper()
	var asJSON struct {
		Message    string
		ModelState map[string][]string
	}
	var asXML struct {
		XMLName    xml.Name `xml:"Error"`
		Message    string
		ModelState struct {
			Entries []struct {
				XMLName xml.Name
				Text    string `xml:",chardata"`
			} `xml:",any"`
		}
	}
	var err error
	if strings.Contains(answer.Header.Get("Content-Type"), "xml") {
		err = xml.Unmarshal([]byte(answer.Body), &asXML)
		asJSON.ModelState = map[string][]string{}
		for _, entry := range asXML.ModelState.Entries {
			asJSON.ModelState[entry.XMLName.Local] = []string{entry.Text}
		}
	} else {
		err = json.Unmarshal([]byte(answer.Body), &asJSON)
	}
	if err != nil || asJSON.Message+asXML.Message == "" {
		t.Errorf("not an error with a message (%v): %.500s", err, answer.Body)
	}
	return asJSON.ModelState
}

func modelStateKeys(t *testing.T, answer Answer) string {
	t.Helper()
	return fmt.Sprint(answer.Status, " ", strings.Join(slices.Sorted(maps.Keys(modelState(t, answer))), " "))
}

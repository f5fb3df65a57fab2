package upload_test

import (
	"bytes"
	"html"
	"mime/multipart"
	"regexp"
	"slices"
	"strings"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

// upload returns the preview, or the form with its refusal.
func upload(b Browser, content string) Answer {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, _ := form.CreateFormFile("file", "members")
	_, _ = file.Write([]byte(content))
	_ = form.Close()
	return b.Follow(b.Do("POST", "/users/sheet", body.String(), "Content-Type", form.FormDataContentType(), "Cookie", b.Cookie))
}

var (
	previewRow = regexp.MustCompile(`(?s)<section id="(\w+)"|<li>\s*(?:<label class="check"><input[^>]*>\s*)?<span><strong>.*?</li>`)
	markup     = regexp.MustCompile(`<[^>]*>`)
)

func textOf(page string) string {
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(page, " "))), " ")
}

// rowsOf starts each with its group.
func rowsOf(preview Answer) (rows []string) {
	var group string
	for _, match := range previewRow.FindAllStringSubmatch(preview.Body, -1) {
		if match[1] != "" {
			group = match[1]
		} else {
			rows = append(rows, group+": "+strings.ReplaceAll(textOf(match[0]), " · ", " "))
		}
	}
	return rows
}

// confirm sends the preview as it is, with further names and values.
func confirm(b Browser, preview Answer, pairs ...string) Answer {
	form := HiddenIn(preview)
	for pair := range slices.Chunk(pairs, 2) {
		if strings.HasPrefix(pair[0], "row") { // A radio button replaces the one that was checked.
			form.Del(pair[0])
		}
		form.Add(pair[0], pair[1])
	}
	return b.Follow(b.Post("/users/sheet", form))
}

// choose updates the preview with other settings, which are pairs of a name and a value.
func choose(b Browser, preview Answer, pairs ...string) Answer {
	return b.Follow(confirm(b, preview, append(pairs, "cancel", "")...))
}

var alsoTick = regexp.MustCompile(`name="also" value="(\w+)"`)

// extraTicks are the values of the boxes that are never ticked in advance, from the top.
func extraTicks(preview Answer) (values []string) {
	for _, match := range alsoTick.FindAllStringSubmatch(preview.Body, -1) {
		values = append(values, match[1])
	}
	return values
}

// groupsIn lists the group of each row.
func groupsIn(preview Answer) string {
	var groups []string
	for _, row := range rowsOf(preview) {
		group, _, _ := strings.Cut(row, ":")
		groups = append(groups, group)
	}
	return strings.Join(groups, " ")
}

// numbered lists the members with an address at list.example, each with its number, and its state unless that is active.
func numbered(api *API) string {
	return api.SQL(`SELECT coalesce(string_agg(concat_ws(' ', member_number, friendly_name, nullif(account_state, 1)), ', '
		ORDER BY friendly_name, member_number), '') FROM users WHERE deleted_at IS NULL AND notification_email LIKE '%@list.example'`)
}

func idOf(api *API, userName string) string {
	return api.SQL("SELECT id FROM users WHERE user_name = ?", userName)
}

// undoLast takes back a list that has added members, which the console asks about first.
func undoLast(b Browser, saved Answer) Answer {
	asked := b.Post("/users/undo", HiddenIn(saved))
	return b.Follow(b.Post("/users/undo", HiddenIn(asked)))
}

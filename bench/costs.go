package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

// measureDownload gives two members 300 MB of history, in many short entries and in few long ones, and downloads their data.
func (r *results) measureDownload(ctx context.Context, s *site) error {
	if !selected("download") {
		return nil
	}
	for n, edits := range map[string]int{"11": 1500, "12": 150} {
		writer, err := dial(ctx, s.service.address, 10*time.Minute)
		if err != nil {
			return err
		}
		defer writer.conn.Close()
		for i := 0; i < edits && err == nil; i++ {
			err = writer.do(setRemarks(id(n), fmt.Sprint(i)+strings.Repeat("x", 150_000_000/edits)))
		}
		replica, startErr := s.startReplica(ctx)
		if err := errors.Join(err, startErr); err != nil {
			return err
		}
		start := time.Now()
		file, err := visit(ctx, replica, "/users/"+id(n)+"/data.json", nil)
		if entries := strings.Count(file, `"action":`); err != nil || entries <= edits {
			return errors.Join(err, fmt.Errorf("the download has %d entries", entries))
		}
		r.note("A download of %d MB with %d edits: %.1f s, with %d MB resident.",
			len(file)/1_000_000, edits, time.Since(start).Seconds(), replica.peakMemory())
		replica.stop()
		if err := writer.do(setRemarks(id(n), "new")); err != nil { // Later workloads would otherwise meet them.
			return err
		}
	}
	return nil
}

// visit opens a page of the console as the first system administrator, or posts a form, and follows redirects.
func visit(ctx context.Context, replica *process, path string, form url.Values) (string, error) {
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, "http://"+replica.address+"/console"+path, strings.NewReader(form.Encode()))
	if err != nil {
		return "", err
	}
	request.Header.Set("Cookie", "flsusers_session=bench")
	request.Header.Set("Content-Type", formType)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: got %d %.2000s", path, response.StatusCode, page)
	}
	return string(page), err
}

// previewCase says how a club's members and its list's rows are called. Each is a format for their position.
type previewCase struct {
	name, friendlyName, address string
	hasNumbers                  bool
}

var previewCases = []previewCase{
	{"all different, by number", "Pilot Nr%d", "pilot%d@example.org", true},
	{"all different", "Pilot Nr%d", "pilot%d@example.org", false},
	{"one name", "Anna Muster", "pilot%d@example.org", false},
	{"one address", "Pilot Nr%d", "club@example.org", false},
	{"one name and one address, by number", "Anna Muster", "club@example.org", true},
}

// measurePreviews compares a list of 2,000 with a club of 20,000, and a tenth of each. Half of the rows are members already.
func (r *results) measurePreviews(ctx context.Context, main *site) error {
	if !selected("previews") {
		return nil
	}
	s, err := main.newSite(ctx, "previews", *binary, 200)
	if err != nil {
		return err
	}
	defer s.service.stop()
	for _, c := range previewCases {
		tenth, err := s.timePreview(ctx, c, 2000)
		if err != nil {
			return err
		}
		whole, err := s.timePreview(ctx, c, 20_000)
		if err != nil {
			return err
		}
		r.note("A preview of 2,000 rows against 20,000 members, %s: %d ms, which is %.1f times a tenth of both.",
			c.name, whole.Milliseconds(), whole.Seconds()/tenth.Seconds())
	}
	return nil
}

// timePreview returns the median of five. The caller's club has 200 members, and is filled up anew.
func (s *site) timePreview(ctx context.Context, c previewCase, members int) (time.Duration, error) {
	inSQL := func(format string) string { return "replace('" + format + "', '%d', n::text)" }
	const empty = "WITH gone AS (DELETE FROM users WHERE remarks = 'previewed' RETURNING id) " +
		"DELETE FROM user_search WHERE user_id IN (TABLE gone)"
	err := s.exec(ctx, empty, fmt.Sprintf(`
		INSERT INTO users (id, club_id, user_name, name_key, friendly_name, friendly_key, notification_email, email_key, remarks,
			member_number, number_key, role_ids, account_state, force_password_change_next_logon, email_confirmed, language_id)
		SELECT md5('previewed' || n)::uuid, md5('club0')::uuid, 'anna.muster' || n, 'anna.muster' || n, %[1]s, lower(%[1]s), %[2]s, %[2]s,
			'previewed', n, n, '{}', 1, false, true, 1
		FROM generate_series(201, %[3]d) AS n`, inSQL(c.friendlyName), inSQL(c.address), members), "VACUUM ANALYZE")
	if err != nil {
		return 0, err
	}
	rows := members / 10
	cells := []string{"Name,Email,Member number"}
	for n := members - rows/2; len(cells) <= rows; n++ {
		row := c.friendlyName + "," + c.address + ","
		if c.hasNumbers {
			row += "%d"
		}
		cells = append(cells, strings.ReplaceAll(row, "%d", fmt.Sprint(n)))
	}
	var times []time.Duration
	for range 5 {
		start := time.Now()
		page, err := visit(ctx, s.service, "/users/sheet", url.Values{"cells": {strings.Join(cells, "\n")}})
		if shown := strings.Count(page, "<strong>"); err != nil || shown < rows {
			return 0, errors.Join(err, fmt.Errorf("the preview shows %d rows", shown))
		}
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	return times[len(times)/2], nil
}

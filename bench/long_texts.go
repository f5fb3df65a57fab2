package main

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const (
	longTextUsers = 300
	longTextBytes = 900_000
)

// measureLongTexts gives a club's users very long remarks, and reads them as a page, as history and as a feed.
// Each reading has a new replica, for a peak of its own.
func (r *results) measureLongTexts(ctx context.Context, s *site) error {
	if !selected("long texts") {
		return nil
	}
	writer, err := dial(ctx, s.service.address, 5*time.Minute)
	if err != nil {
		return err
	}
	defer writer.conn.Close()
	cursor, err := writer.changeCursor()
	if err != nil {
		return err
	}
	remarks := strings.Repeat("x", longTextBytes)
	for n := 1; n <= longTextUsers; n++ {
		input := fmt.Sprintf(`"id":"%s","input":{"friendlyName":"Longwinded","remarks":"%s"}`, id(strconv.Itoa(n)), remarks)
		update := graphQL("mutation($id: UUID!, $input: UpdateUserInput!) { updateUser(id: $id, input: $input) { user { friendlyName } } }",
			input, "Longwinded", 1)
		if err := writer.do(update); err != nil {
			return err
		}
	}

	readings := []struct {
		name string
		read func(*process) error
	}{
		{"a page is refused", expectRefusal(ctx, `{ users(first: 300, search: \"longwinded\") { nodes { remarks } } }`)},
		{"their history is refused", expectRefusal(ctx,
			`{ users(first: 300, search: \"longwinded\") { nodes { history(first: 1) { nodes { fields { after } } } } } }`)},
		{"the feed delivers them all", func(replica *process) error {
			ctx, unsubscribe := context.WithTimeout(ctx, 5*time.Minute)
			defer unsubscribe()
			stream, err := subscribe(ctx, replica, "bench", `subscription { userChanged(after: "`+cursor+`") { user { remarks } } }`)
			for n := 0; n < longTextUsers && err == nil; n++ {
				err = awaitEvent(stream)
			}
			return err
		}},
	}
	for _, reading := range readings {
		replica, err := s.startReplica(ctx)
		if err != nil {
			return err
		}
		start := time.Now()
		if err := reading.read(replica); err != nil {
			return fmt.Errorf("long texts: %s: %w", reading.name, err)
		}
		r.note("300 users with 900 kB of remarks: %s in %.1f s, with %d MB resident.",
			reading.name, time.Since(start).Seconds(), replica.peakMemory())
		replica.stop()
	}
	// Later workloads would otherwise meet them.
	_, err = s.conn.Exec(ctx, "UPDATE users SET remarks = 'new' WHERE friendly_name = 'Longwinded'")
	return err
}

func expectRefusal(ctx context.Context, query string) func(*process) error {
	return func(replica *process) error {
		reader, err := dial(ctx, replica.address, time.Minute)
		if err != nil {
			return err
		}
		defer reader.conn.Close()
		status, err := reader.send(graphQL(query, "", "", 0))
		if err == nil && (status != http.StatusOK || !strings.Contains(reader.answer.String(), "LIMIT_EXCEEDED")) {
			err = fmt.Errorf("got %d %.500s", status, reader.answer.String())
		}
		return err
	}
}

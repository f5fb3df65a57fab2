package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"
)

// header is checked, since other columns would rename everyone, and a list without one would lose its first member.
const header = "Member number,User name,Name,Email"

// readList takes CSV in UTF-8, with commas or semicolons.
func readList(path string) ([]MemberInput, error) {
	content, err := os.ReadFile(path) //nolint:gosec // Whoever runs the script names the file.
	if err != nil {
		return nil, err
	}
	if !utf8.Valid(content) {
		return nil, errors.New("the list must be saved in UTF-8")
	}
	text := strings.TrimPrefix(string(content), "\ufeff")
	reader := csv.NewReader(strings.NewReader(text))
	if firstLine, _, _ := strings.Cut(text, "\n"); strings.Contains(firstLine, ";") {
		reader.Comma = ';'
	}
	rows, err := reader.ReadAll()
	switch {
	case err != nil:
		return nil, err
	case len(rows) < 2:
		return nil, errors.New("the list has no members")
	case len(rows[0]) != 4 || !strings.EqualFold(strings.Join(rows[0], ","), header):
		return nil, fmt.Errorf("the list's first line must be: %s", header)
	}
	var members []MemberInput
	for _, row := range rows[1:] {
		values := map[string]string{"userName": row[1], "friendlyName": row[2], "notificationEmail": row[3]}
		members = append(members, MemberInput{MemberNumber: row[0], Values: values})
	}
	return members, nil
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"flsusers/internal/account"
	"flsusers/internal/charset"
)

var stdin = int(os.Stdin.Fd())

// readNewPassword asks twice on a terminal, and otherwise takes the first line
// of standard input. A flag would leave the password in the shell's history.
func readNewPassword(ctx context.Context) (string, error) {
	read := readPiped
	if state, err := term.GetState(stdin); err == nil {
		read = prompt
		defer term.Restore(stdin, state) //nolint:errcheck // After Ctrl-C, echo would stay off.
	}
	var secret string
	done := make(chan error, 1)
	go func() {
		var err error
		secret, err = read()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return "", errors.New("interrupted")
	case err := <-done:
		if err != nil {
			return "", err
		}
	}
	if problems := account.CheckPassword("password", secret); problems != nil {
		return "", problems
	}
	return secret, nil
}

func prompt() (string, error) {
	var answers [2]string
	for i, question := range []string{"Password: ", "The same again: "} {
		fmt.Fprint(os.Stderr, question)
		answer, err := term.ReadPassword(stdin)
		fmt.Fprintln(os.Stderr)
		if err != nil {
			return "", err
		}
		answers[i] = string(answer)
	}
	if answers[0] != answers[1] {
		return "", errors.New("the two passwords differ")
	}
	return answers[0], nil
}

func readPiped() (string, error) {
	data, err := io.ReadAll(io.LimitReader(os.Stdin, 64<<10))
	if err != nil {
		return "", err
	}
	label, data := charset.Sniff(data)
	text, err := charset.Decode(data, label)
	if err != nil {
		return "", fmt.Errorf("read the password from standard input: %w", err)
	}
	line, _, _ := strings.Cut(text, "\n")
	return strings.TrimSuffix(line, "\r"), nil
}

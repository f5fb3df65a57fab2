package graph

import (
	"context"
	"errors"
	"testing"

	"github.com/google/uuid"
)

func TestAfterAReadHasPanickedTheOtherUsersGetAnError(t *testing.T) {
	t.Parallel()
	page := &pageLoader{resolver: &resolver{Config: &Config{}}, ctx: t.Context()}
	read := func(context.Context, []uuid.UUID) (int, error) { panic("a fault") }
	var result cached[int]
	func() {
		defer func() { _ = recover() }()
		_, _ = result.get(page, read)
	}()
	if _, err := result.get(page, read); !errors.Is(err, errReadPanicked) {
		t.Errorf("got %v", err)
	}
}

package oversight_test

import (
	"testing"

	"flsusers/db/dbtest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

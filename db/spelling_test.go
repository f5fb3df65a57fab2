package db_test

import (
	"testing"

	"flsusers/db/dbtest"
	. "flsusers/server/apitest"
)

// bun spells these values into the SQL, which is sound only while standard_conforming_strings is on.
func TestSpelledTextStaysTextWhateverTheDatabaseDefaultsTo(t *testing.T) {
	t.Parallel()
	url := dbtest.Demo(t)
	store := dbtest.Open(t, url)
	_, err := store.ExecContext(t.Context(), `DO $$ BEGIN
		EXECUTE format('ALTER DATABASE %I SET standard_conforming_strings = off', current_database()); END $$`)
	Equal(t, err, nil)
	api := Serve(t, url)
	for _, name := range []string{`\'); DELETE FROM tokens; --`, `? ?0 ?id $1 \u0000 \\`, `O'Hara "Süd" 🛩`} {
		id := api.Act("createClub", Vars{"name": name}, "club { id }").Text("data.result.club.id")
		Equal(t, api.SQL("SELECT name FROM clubs WHERE id = ?", id), name)
		Equal(t, api.Act("updateClub", Vars{"id": id, "name": name + name}).Outcome(), "ok")
		Equal(t, api.SQL("SELECT name FROM clubs WHERE id = ?", id), name+name)
	}
}

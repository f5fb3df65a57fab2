package rest

import (
	"net/http"

	"flsusers/rest/wire"
)

const clubFields = `{ ClubId: id ClubName: name Id: id }`

// listOf serves a list whose GraphQL selection already has the legacy names.
func listOf(selection string) func(*call) error {
	return func(c *call) error {
		var data struct{ Items []wire.Record }
		if err := c.run(`{ items: `+selection+` }`, nil, &data); err != nil {
			return err
		}
		for _, item := range data.Items {
			markReadOnly(item)
		}
		return c.writeList(data.Items, true)
	}
}

func getOwnClub(c *call) error {
	var data struct{ Viewer struct{ Club wire.Record } }
	if err := c.run(`{ viewer { club `+clubFields+` } }`, nil, &data); err != nil {
		return err
	}
	markReadOnly(data.Viewer.Club)
	return c.writeRecord(data.Viewer.Club)
}

func listNoPersons(c *call) error {
	if err := c.authenticate(); err != nil {
		return err
	}
	return c.writeList(nil, true)
}

func getNoPerson(c *call) error {
	if err := c.authenticate(); err != nil {
		return err
	}
	return c.write(http.StatusOK, c.reply.format.AppendNull(nil, c.answer), true)
}

// markReadOnly sets the flags of a record that no route here changes.
func markReadOnly(record wire.Record) {
	record["CanUpdateRecord"], record["CanDeleteRecord"] = false, false
}

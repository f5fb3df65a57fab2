package rest

import (
	"flsusers/rest/internal/api"
	"flsusers/rest/wire"
)

func recordsOf[T any](items []T, asRecord func(T) wire.Record) []wire.Record {
	records := make([]wire.Record, len(items))
	for i, item := range items {
		records[i] = asRecord(item)
	}
	return records
}

// writeAll writes a whole list, unless reading it has failed.
func writeAll[T any](c *call, items []T, err error, asRecord func(T) wire.Record) error {
	if err != nil {
		return err
	}
	return c.writeList(recordsOf(items, asRecord), true)
}

func listRoles(c *call) error {
	read, err := api.ListRoles(c)
	return writeAll(c, read.Roles, err, func(role api.ListRolesRolesRole) wire.Record {
		return readOnly(role.Id, wire.Record{"RoleId": role.Id, "RoleName": role.Name, "RoleApplicationKeyString": role.Key})
	})
}

func listAccountStates(c *call) error {
	read, err := api.ListAccountStates(c)
	return writeAll(c, read.AccountStates, err, func(state api.ListAccountStatesAccountStatesAccountState) wire.Record {
		return wire.Record{"UserAccountStateId": state.Id, "AccountStateName": state.Name}
	})
}

func listLanguages(c *call) error {
	read, err := api.ListLanguages(c)
	return writeAll(c, read.Languages, err, func(language api.ListLanguagesLanguagesLanguage) wire.Record {
		return wire.Record{"LanguageId": language.Id, "LanguageKey": language.Key, "LanguageName": language.Name}
	})
}

func listClubs(c *call) error {
	read, err := api.ListClubs(c)
	return writeAll(c, read.Clubs, err, clubRecord)
}

func getOwnClub(c *call) error {
	read, err := api.ReadOwnClub(c)
	if err != nil {
		return err
	}
	return c.writeRecord(clubRecord(read.Viewer.Club))
}

func clubRecord(club api.Club) wire.Record {
	return readOnly(club.Id, wire.Record{"ClubId": club.Id, "ClubName": club.Name})
}

// readOnly adds the flags of a record that no route here changes.
func readOnly(id string, record wire.Record) wire.Record {
	record["Id"], record["CanUpdateRecord"], record["CanDeleteRecord"] = id, false, false
	return record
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
	return c.writeNull()
}

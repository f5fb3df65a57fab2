// Package roster finds people in a club's own table: which column holds what, who is a member already, and a user name for the others.
package roster

import (
	"slices"
	"strings"

	"flsusers/internal/sheet"
)

// Column is what a column holds. The empty one is not used.
type Column string

// The columns.
const (
	FullName  Column = "name"
	FirstName Column = "first"
	LastName  Column = "last"
	Email     Column = "email"
	UserName  Column = "user"
	Remarks   Column = "remarks"
)

// headings are in small letters without accents, spaces or punctuation.
var headings = map[Column][]string{
	FullName: {
		"name", "fullname", "displayname", "friendlyname", "member", "student", "pilot", "mitglied", "schuler", "flugschuler", "anzeigename",
		"vollstandigername", "vorundnachname", "vornamename", "vornamenachname", "namevorname", "nom", "nomcomplet", "nometprenom", "prenometnom",
		"nomprenom", "prenomnom", "membre", "eleve", "nome", "nomecompleto", "nomeecognome", "cognomeenome", "socio", "allievo",
	},
	FirstName: {"firstname", "first", "givenname", "forename", "vorname", "vornamen", "rufname", "prenom", "prenoms"},
	LastName:  {"lastname", "last", "surname", "familyname", "nachname", "familienname", "zuname", "nomdefamille", "cognome"},
	Email: {
		"email", "mail", "emailaddress", "emailadresse", "mailadresse", "courriel", "adressecourriel", "adresseelectronique", "mel", "postaelettronica",
	},
	UserName: {
		"username", "user", "login", "loginname", "benutzername", "benutzer", "anmeldename", "nomdutilisateur", "utilisateur", "identifiant",
		"nomeutente", "utente",
	},
	Remarks: {
		"remarks", "remark", "notes", "note", "comment", "comments", "bemerkung", "bemerkungen", "notiz", "notizen", "kommentar",
		"remarque", "remarques", "commentaire", "commentaires", "osservazioni", "commento", "commenti",
	},
}

func columnNamed(heading string) Column {
	key := strings.Join(words(heading), "")
	for column, known := range headings {
		if slices.Contains(known, key) {
			return column
		}
	}
	return ""
}

// mentionsMail knows headings such as "E-Mail (private)".
func mentionsMail(heading string) bool {
	return slices.ContainsFunc(words(heading), func(word string) bool { return word == "mail" || word == "email" })
}

func isAddress(cell string) bool {
	return strings.Contains(cell, "@")
}

// Score counts the different columns that a row names.
func Score(cells []string) int {
	named := map[Column]bool{}
	for _, cell := range cells {
		if column := columnNamed(cell); column != "" {
			named[column] = true
		}
	}
	if len(named) > 0 && slices.ContainsFunc(cells, mentionsMail) {
		named[Email] = true
	}
	// One known word in a row may be a title or a remark, unless it names the column that a table must have.
	if len(named) == 1 && (!named[Email] || len(cells) == 1) {
		return 0
	}
	return len(named)
}

// Match guesses what each column holds, by its heading, or else by its cells.
func Match(table *sheet.Table) []Column {
	columns := make([]Column, len(table.Rows[0]))
	for i, heading := range table.Header {
		column := columnNamed(heading)
		isNumber := func(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }
		isMembersNumber := column == FullName && mostly(table, i, isNumber)
		if column != Email && !isMembersNumber && !slices.Contains(columns, column) {
			columns[i] = column
		}
	}
	if at := emailColumn(table); at >= 0 {
		columns[at] = Email
	}
	has := func(column Column) bool { return slices.Contains(columns, column) }
	if !has(FullName) && !has(FirstName) && !has(LastName) {
		guessNames(table, columns)
	}
	// "Name" beside "Vorname" is the last name, and "Nome" beside "Cognome" the first.
	switch at := slices.Index(columns, FullName); {
	case at < 0 || has(FirstName) == has(LastName):
	case has(FirstName):
		columns[at] = LastName
	default:
		columns[at] = FirstName
	}
	return columns
}

// emailColumn is the first that is called so and holds an address, or else the first with either. It is -1 if there is none.
func emailColumn(table *sheet.Table) int {
	best, bestPoints := -1, 0
	for i := range table.Rows[0] {
		points := 0
		if table.Header != nil && columnNamed(table.Header[i]) == Email {
			points += 2
		} else if table.Header != nil && mentionsMail(table.Header[i]) {
			points++
		}
		if slices.ContainsFunc(table.Rows, func(row []string) bool { return isAddress(row[i]) }) {
			points += 3
		}
		if points > bestPoints {
			best, bestPoints = i, points
		}
	}
	return best
}

func mostly(table *sheet.Table, column int, is func(cell string) bool) bool {
	count := 0
	for _, row := range table.Rows {
		if is(row[column]) {
			count++
		}
	}
	return count*2 > len(table.Rows)
}

var salutations = []string{"mr", "mrs", "ms", "herr", "frau", "m", "mme", "monsieur", "madame", "sig", "sigra", "signor", "signore", "signora"}

func mayBeName(cell string) bool {
	return cell != "" && !strings.ContainsAny(cell, "0123456789@") && !slices.Contains(salutations, strings.Join(words(cell), ""))
}

// guessNames takes the first columns of words: one if most of its cells have several, and otherwise two.
func guessNames(table *sheet.Table, columns []Column) {
	var found []int
	for i, column := range columns {
		if column == "" && mostly(table, i, mayBeName) {
			found = append(found, i)
		}
	}
	switch {
	case len(found) == 0:
	case len(found) == 1 || mostly(table, found[0], func(cell string) bool { return strings.Contains(cell, " ") }):
		columns[found[0]] = FullName
	default:
		columns[found[0]], columns[found[1]] = FirstName, LastName
	}
}

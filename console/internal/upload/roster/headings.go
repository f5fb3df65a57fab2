// Package roster compares a club's own table with its members: which column holds what, who is who, and a user name for those who are new.
package roster

import (
	"slices"
	"strings"
)

// Column is what a column holds. The empty one is not used.
type Column string

// The columns.
const (
	FullName  Column = "name"
	FirstName Column = "first"
	LastName  Column = "last"
	Email     Column = "email"
	Number    Column = "number"
	UserName  Column = "user"
	Remarks   Column = "remarks"
	Club      Column = "club"
)

// All headings and words here are in small letters, without accents, spaces or punctuation.

// headings leave no doubt.
var headings = map[Column]string{
	FullName: `name fullname displayname friendlyname anzeigename vollstandigername
		vorundnachname vornamename vornamenachname namevorname nachnamevorname nom nomcomplet nometprenom prenometnom nomprenom prenomnom
		nome nomecompleto nomeecognome cognomeenome cognomenome nomecognome nominativo`,
	FirstName: `firstname firstnames first givenname givennames forename forenames vorname vornamen vorn rufname prenom prenoms`,
	LastName:  `lastname last surname familyname nachname familienname zuname nomdefamille cognome`,
	Email: `email mail emailaddress emailadresse mailadresse courriel adressecourriel adresseemail adressemail adresseelectronique
		adressedemessagerie mel postaelettronica indirizzoemail indirizzopostaelettronica indirizzodipostaelettronica`,
	Number: `membernumber memberno membernr memberid membershipnumber membershipno membershipid mitgliedsnummer mitgliedernummer mitgliednummer
		mitgliedsnr mitgliedernr mitgliednr mitglnr mitgliedsid mitgliederid numerodemembre numeromembre ndemembre nodemembre nmembre nomembre
		numerodadherent numeroadherent ndadherent nodadherent nadherent noadherent numerodisocio numerosocio nsocio nrsocio codicesocio
		tessera numerotessera ntessera matricola matricule`,
	UserName: `username user login loginname benutzername benutzer anmeldename nomdutilisateur utilisateur identifiant nomeutente utente`,
	Remarks: `remarks remark notes note comment comments bemerkung bemerkungen notiz notizen kommentar
		remarque remarques commentaire commentaires osservazioni commento commenti`,
	Club: `club verein`,
}

// members may head the names, but also the numbers or the kinds of membership.
const members = `member student pilot mitglied schuler flugschuler membre adherent eleve pilote socio allievo pilota`

// identifiers may head the user names, but also the numbers.
const identifiers = `identifiant`

// bareNames head whole names, or else the part that the column beside them lacks.
const bareNames = `name nom nome`

const emailWords = `email mail emailadresse mailadresse courriel mel messagerie electronique elettronica`

// ofTheMember are the other words that the heading of a member's own address may have.
const ofTheMember = `e 1 s de du d l des del di address adresse indirizzo posta value own private privat prive privee privata personal personlich
	personliche perso personnel personnelle personale home main primary principal principale haupt mitglieds`

// numberWords alone are enough for a guess. referenceWords often head something else, so the preview asks about those.
const (
	numberWords    = `number nummer numero nr no n id`
	referenceWords = `num nro ref reference referenz rif riferimento code codice kennung key cle identifier identifiant matricule matricola tessera`
)

// hints are words of a longer heading, such as "Nom adhérent". The first that applies counts.
var hints = []struct {
	column Column
	words  string
}{
	{Email, emailWords},
	{Number, numberWords},
	{FirstName, headings[FirstName]},
	{LastName, `surname nachname familienname cognome`},
	{FullName, `name nom nome nominativo`},
	{Number, referenceWords},
}

// otherPeople and otherThings are the starts of words that make a column be about someone or something else than the member.
const (
	otherPeople = `emergency parent guardian mother father partner spouse nextofkin
		notfall eltern erziehung mutter vater ehepartner ehefrau ehemann ehegatte angehorig kontaktperson
		urgence prevenir responsable representant tuteur mere pere conjoint emergenza genitor madre padre coniuge tutore`
	otherThings = `billing invoice club rechnung verein factur fattur phone tel mobil handy natel fax haus house street rue civico
		konto account iban compte conto geburt birth naissance licen lizenz postal postleit zip fiscal rufn festnetz`
)

func isOneOf(word, list string) bool {
	return slices.Contains(strings.Fields(list), word)
}

// reads reports whether the whole heading is one of the list's.
func reads(heading, list string) bool {
	return isOneOf(strings.Join(words(heading), ""), list)
}

// mentions reports whether one of the text's words, or all of them joined, has one of the starts.
func mentions(text, starts string) bool {
	parts := words(text[:min(len(text), longestHeading)])
	parts = append(parts, strings.Join(parts, ""))
	return slices.ContainsFunc(strings.Fields(starts), func(start string) bool {
		return slices.ContainsFunc(parts, func(word string) bool { return strings.HasPrefix(word, start) })
	})
}

const longestHeading = 100

var columnsByHeading = func() map[string]Column {
	columns := map[string]Column{}
	for column, known := range headings {
		for heading := range strings.FieldsSeq(known) {
			columns[heading] = column
		}
	}
	return columns
}()

// meaning is what a heading says of its column.
type meaning struct {
	column           Column
	isSure, isOthers bool
}

func meaningOf(heading string) meaning {
	if len(heading) > longestHeading {
		return meaning{}
	}
	parts := words(strings.ReplaceAll(heading, "#", " no "))
	if column := columnsByHeading[strings.Join(parts, "")]; column != "" {
		return meaning{column: column, isSure: true}
	}
	if isOneOf(strings.Join(parts, ""), members) {
		return meaning{column: FullName}
	}
	isOthers := mentions(heading, otherPeople) || mentions(heading, otherThings)
	for _, hint := range hints {
		if slices.ContainsFunc(parts, func(word string) bool { return isOneOf(word, hint.words) }) {
			return meaning{column: hint.column, isOthers: isOthers}
		}
	}
	if slices.ContainsFunc(parts, endsInNumber) {
		return meaning{column: Number, isOthers: isOthers}
	}
	return meaning{isOthers: isOthers}
}

// endsInNumber finds German compounds, such as "Personennummer".
func endsInNumber(word string) bool {
	return strings.HasSuffix(word, "nummer") || strings.HasSuffix(word, "nr")
}

// isPlainNumberHeading is true for "No." and "Member", which say nothing of any other kind of number.
func isPlainNumberHeading(heading string) bool {
	return reads(heading, numberWords) || reads(heading, members) || reads(heading, identifiers)
}

// namesNobodyElse goes by the words that are known, since no list has every word for a guardian.
func namesNobodyElse(heading string) bool {
	return !slices.ContainsFunc(words(heading), func(word string) bool {
		return !isOneOf(word, emailWords) && !isOneOf(word, members) && !isOneOf(word, ofTheMember)
	})
}

func namesTheMember(heading string) bool {
	return slices.ContainsFunc(words(heading), func(word string) bool { return isOneOf(word, members) })
}

// Score counts the different columns that a row names.
func Score(cells []string) int {
	named := map[Column]bool{}
	isAnySure := false
	for _, cell := range cells {
		if meant := meaningOf(cell); meant.column != "" {
			named[meant.column], isAnySure = true, isAnySure || meant.isSure
		}
	}
	// One known word in a row may be a title or a remark, unless it names the column of the addresses.
	if len(named) == 1 && (!named[Email] || !isAnySure || len(cells) == 1) {
		return 0
	}
	return len(named)
}

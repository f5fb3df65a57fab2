package roster

import (
	"slices"
	"strings"

	"flsusers/internal/sheet"
)

// footerStarts begin a line that sums up a list or says when it was made, whatever follows them.
const footerStarts = `total totals totale totali totaux subtotal subtotale summe zwischensumme zwischentotal
	gesamt gesamtsumme gesamtzahl gesamtanzahl gesamtergebnis insgesamt anzahl bestand mitgliederbestand mitgliederzahl count nombre effectif
	printed exported generated gedruckt exportiert erstellt imprime exporte genere stampato esportato generato`

// footerSurnames begin such a line too, but only before a colon or known words, since people are called so.
const footerSurnames = `sum somme somma stand`

// footerWords may be part of a name too, so they only make a footer of a line that has no other word.
const footerWords = `members mitglieder membres adherents soci personen personnes persone people rows records zeilen eintrage datensatze lignes
	active passive aktive actifs passifs attivi passivi page seite pagina grand sous number numero as of von de d des sur di dei`

// SplitFooters takes the lines that are no members out of a table's rows, such as "Total;60" or "Page 1 of 2".
func SplitFooters(rows []sheet.Row) (people, footers []sheet.Row) {
	for _, row := range rows {
		if isFooter(row) {
			footers = append(footers, row)
		} else {
			people = append(people, row)
		}
	}
	if len(people) == 0 {
		return rows, nil
	}
	return people, footers
}

func isFooter(row sheet.Row) bool {
	if row.HasAddress() {
		return false
	}
	all := words(row.Text())
	if len(all) == 0 {
		return false
	}
	text := slices.DeleteFunc(slices.Clone(all), isDigits)
	hasNumber := len(text) < len(all)
	hasUnknownWord := slices.ContainsFunc(text, func(word string) bool {
		return !isOneOf(word, footerWords) && !isOneOf(word, footerStarts) && !isOneOf(word, footerSurnames)
	})
	switch {
	case isOneOf(all[0], footerStarts):
		return hasNumber || !hasUnknownWord
	case isOneOf(all[0], footerSurnames):
		return !hasUnknownWord || hasNumber && strings.Contains(row.Text(), ":")
	}
	return hasNumber && len(text) > 0 && !hasUnknownWord
}

package roster

import (
	"slices"

	"flsusers/internal/sheet"
)

// footerStarts begin a line that sums up a list or says when it was made, whatever follows them.
const footerStarts = `total totals totale totali totaux subtotal subtotale sum summe somme somma zwischensumme zwischentotal
	gesamt gesamtsumme gesamtzahl gesamtanzahl gesamtergebnis insgesamt anzahl bestand mitgliederbestand count nombre effectif
	stand printed exported generated gedruckt exportiert erstellt imprime exporte genere stampato esportato generato`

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
	if len(all) > 0 && isOneOf(all[0], footerStarts) && (len(all) == 1 || slices.ContainsFunc(all, isDigits)) {
		return true
	}
	text := slices.DeleteFunc(slices.Clone(all), isDigits)
	isUnknown := func(word string) bool { return !isOneOf(word, footerWords) && !isOneOf(word, footerStarts) }
	hasNumberAndText := len(text) > 0 && len(text) < len(all)
	return hasNumberAndText && !slices.ContainsFunc(text, isUnknown)
}

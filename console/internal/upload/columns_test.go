package upload_test

import (
	"html"
	"regexp"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

var answerLink = regexp.MustCompile(`href="/console([^"]+)"><span>(?:<bdi>)?([^<]+?)(?:</bdi>)? <bdi`)

// answersIn lists the labels of a question's answers, and the address of each.
func answersIn(asked Answer) (labels []string, links map[string]string) {
	links = map[string]string{}
	for _, match := range answerLink.FindAllStringSubmatch(asked.Body, -1) {
		labels, links[match[2]] = append(labels, match[2]), html.UnescapeString(match[1])
	}
	return labels, links
}

func TestAllLikelyNumbersAreOfferedAndNoneThatRepeats(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	for _, c := range []struct {
		headings, first, second string
		want                    []string
	}{
		{"Réf adhérent;Id type adhérent", "417;2", "93;2", []string{"Réf adhérent"}},
		{"Personennummer;Codice cliente", "417;A7", "93;B2", []string{"Personennummer", "Codice cliente"}},
		{"Mitgliedsnummer;Member ID", "417;7", "93;2", []string{"Mitgliedsnummer", "Member ID"}},
		{"Ref;Code postal", "417;1000", "93;1200", []string{"Ref"}},
	} {
		labels, _ := answersIn(upload(admin, c.headings+";Nom;Email\n"+c.first+";Aile;a@example.org\n"+c.second+";Treuil;t@example.org"))
		Equal(t, labels, append(c.want, "None of these"), c.headings)
	}
	for table, want := range map[string]string{
		"Id;Nom;Email\n2;Aile;a@example.org\n2;Treuil;t@example.org":                       "Without member numbers",
		"Nr;Nom;Email\n7;Aile;a@example.org\n7;Aile;a@example.org\n3;Treuil;t@example.org": "Member number: the column “Nr”",
		"Member ID;Matricule;Nom;Email\n1;7;Aile;a@example.org\n1;3;Treuil;t@example.org":  "Member number: the column “Matricule”",
		"Matricule;Nom;Email\n7;Aile;a@example.org\nTotal;1":                               "Skipped as totals or footers: Total 1",
		"Matricule;Nom;Email\n7;Aile;a@example.org\n8;Page Treuil":                         "Cannot be taken: 1",
	} {
		Contains(t, textOf(upload(admin, table).Body), want)
	}
}

func TestRemarksAreTakenOnlyIfChosen(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, ClubAdmin)
	const table = "Name;E-Mail;Bemerkung\nWinch Driver;w@example.org;pays late"
	preview := upload(admin, table)
	Contains(t, textOf(preview.Body), "The column “Bemerkung” is left out, because members can read their own remarks.")
	confirm(admin, preview)
	Equal(t, api.User(idOf(api, "winch.driver"))["remarks"], nil)

	unwarned := confirm(admin, upload(admin, table), "column3", "remarks")
	Contains(t, textOf(unwarned.Body), "nothing was saved", "Members can read their own remarks")
	confirm(admin, unwarned, "column3", "remarks")
	Equal(t, api.User(idOf(api, "winch.driver"))["remarks"], "pays late")
}

func TestThePreviewShowsWhatAnEncodingMakesOfTheNames(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	western := upload(admin, "Name;Email\nR\xe9my C\x9cur;r@example.org\nTow Pilot;t@example.org\nDell\x92oro;d@example.org")
	Contains(t, textOf(western.Body), "The file was read as windows-1252. A guess Check the accents: Rémy Cœur · Dell’oro Whole name",
		"Encoding windows-1252 macintosh IBM850 windows-1250")
	Contains(t, textOf(upload(admin, "Name;Email;Fee\nTow Pilot;t@example.org;50 \x80").Body), "Check the accents: 50 €")
	Lacks(t, upload(admin, "Name;Email\nRémy Cœur;r@example.org").Body, "The file was read as", `name="encoding"`)

	// The heading Prénom is only understood in the right encoding, so the columns are matched anew.
	mac := upload(admin, "Nom;Pr\x8enom;Email\nAile;Ren\x8e;r@example.org")
	Equal(t, rowsOf(choose(admin, mac, "encoding", "macintosh", "column1", "name", "column2", "")), []string{"new: René Aile rene.aile r@example.org"})

	// This byte is nothing in windows-1252.
	asked := upload(admin, "Name;Email\nJ\x81rg Pilot;j@example.org")
	Contains(t, textOf(asked.Body), "Which encoding is the file in?", "macintosh JÅrg Pilot IBM850 Jürg Pilot")
	_, links := answersIn(asked)
	Equal(t, rowsOf(admin.Get(links["IBM850"])), []string{"new: Jürg Pilot juerg.pilot j@example.org"})
}

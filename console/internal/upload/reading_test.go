package upload_test

import (
	"archive/zip"
	"bytes"
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/internal/charset"
	. "flsusers/server/apitest"
)

func workbookOf(t *testing.T, rows ...[]string) string {
	t.Helper()
	workbook := excelize.NewFile()
	Equal(t, workbook.SetCellStr("Sheet1", "A1", "How to fill this in"), nil)
	_, _ = workbook.NewSheet("Students")
	for i, row := range rows {
		cell, _ := excelize.CoordinatesToCellName(2, 3+2*i)
		Equal(t, workbook.SetSheetRow("Students", cell, &row), nil)
	}
	content, err := workbook.WriteToBuffer()
	Equal(t, err, nil)
	return content.String()
}

func TestATableReadsAlikeInEveryForm(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	const german = "Vorname;Name;E-Mail-Adresse\r\nÉlève;Flugschüler;family@example.org\r\nZweiter;Flugschüler;family@example.org\r\n"
	western, _ := charmap.Windows1252.NewEncoder().String(german)
	for name, table := range map[string]string{
		"German":                                german,
		"windows-1252":                          western,
		"UTF-16":                                "\xff\xfe" + string(charset.UTF16([]byte(strings.ReplaceAll(german, ";", "\t")))),
		"a title and blank rows":                "sep=;\nStudents;;\n;;\n" + strings.ReplaceAll(german, "\r\n", "\r\r") + ";;\n",
		"French":                                "NOM,PRÉNOM,Courriel\nFlugschüler,Élève,family@example.org\nFlugschüler,Zweiter,mailto:family@example.org",
		"Italian":                               "Nome|Cognome|Posta elettronica\nÉlève|Flugschüler| family@example.org\nZweiter|Flugschüler|Family <family@example.org>",
		"one name":                              "Age,Email,Full name\n1,family@example.org,\"Élève\nFlugschüler\"\n2,family@example.org,Zweiter\u00a0Flugschüler",
		"a footer":                              german + "Total;2\r\n",
		"several footers":                       german + ";Anzahl Mitglieder:;2\n2 Mitglieder\nStand: 3. März 2026\nSeite 1 von 1\nSumme\nTotal Mitglieder\nMitgliederzahl;;2",
		"an empty twin of a column":             "family_name,last_name,first_name,email\n,Flugschüler,Élève,family@example.org\n,Flugschüler,Zweiter,family@example.org",
		"columns that take turns":               "Nachname,Surname,Vorname,Email\nFlugschüler,,Élève,family@example.org\n,Flugschüler,Zweiter,family@example.org",
		"an empty part beside a name":           "Vorname;Nachname;Name;Email\nÉlève;;Flugschüler;family@example.org\nZweiter;;Flugschüler;family@example.org",
		"an empty name beside a longer heading": "Name;Member name;Email\n;Élève Flugschüler;family@example.org\n;Zweiter Flugschüler;family@example.org",
		"a missing part beside a whole name": "Vorname;Nachname;Full name;Email\n" +
			"Élève;;Élève Flugschüler;family@example.org\nZweiter;Flugschüler;;family@example.org",
		"remarks before the names": "Bemerkung;Person;Email\nzahlt nie;Élève Flugschüler;family@example.org\nzahlt spät;Zweiter Flugschüler;family@example.org",
		"an emergency contact": "Nom;Prénom;Mail personne à prévenir;Adresse de messagerie\n" +
			"Flugschüler;Élève;p@example.org;family@example.org\nFlugschüler;Zweiter;p@example.org;family@example.org",
		"longer headings":         "Nom adhérent;Prénom adhérent;Courriel\nFlugschüler;Élève;family@example.org\nFlugschüler;Zweiter;family@example.org",
		"a category":              "Categoria;Nominativo;Email\nAllievo;Élève Flugschüler;family@example.org\nAllievo;Zweiter Flugschüler;family@example.org",
		"unknown headings":        "Art;Person;Email\nAktiv;Élève Flugschüler;family@example.org\nAktiv;Zweiter Flugschüler;family@example.org",
		"an address in the title": "Fragen an;office@example.org\n" + german,
		"that and no header":      "Fragen an office@example.org\nÉlève;Flugschüler;family@example.org\nZweiter;Flugschüler;family@example.org",
		"parents' addresses": "Pilot\tE-Mail-Liste\nAlter\tName\tVorname\tE-Mail Eltern\tE-Mail\n" +
			"1\tFlugschüler\tÉlève\tp@example.org\tfamily@example.org\n2\tFlugschüler\tZweiter\t\tfamily@example.org",
		"kinds of members":           "Socio;Cognome;Nome;Email\nOrdinario;Flugschüler;Élève;family@example.org\nAllievo;Flugschüler;Zweiter;family@example.org",
		"a whole name beside a part": "Name;Nachname;Email\nÉlève Flugschüler;Flugschüler;family@example.org\nZweiter Flugschüler;Flugschüler;family@example.org",
		"a full name beside a part":  "Nom complet;Prénom;Email\nÉlève Flugschüler;É.;family@example.org\nZweiter Flugschüler;Z.;family@example.org",
		"a short heading":            "Name;Vorn.;E-Mail\nFlugschüler;Élève;family@example.org\nFlugschüler;Zweiter;family@example.org",
		"several names":              "Group name,Member name,Email\nJuniors,Élève Flugschüler,family@example.org\nJuniors,Zweiter Flugschüler,family@example.org",
		"years":                      "Name,First,Last,Email\nÉlève Flugschüler,2019,2025,family@example.org\nZweiter Flugschüler,2020,2025,family@example.org",
		"a parent's phone":           "Name;Telefon Eltern;E-Mail\nÉlève Flugschüler;079 1;family@example.org\nZweiter Flugschüler;;family@example.org",
		"groups of columns": "Eltern;;;Kind\nNom;Prénom;Courriel;Nom;Prénom;Courriel\n" +
			"Aile;Mère;p@example.org;Flugschüler;Élève;family@example.org\nAile;Mère;p@example.org;Flugschüler;Zweiter;family@example.org",
		"a title about parents": "Mitglieder mit Eltern\n" + german,
		"salutations":           "Frau,Élève,Flugschüler,family@example.org,Winde; Schlepp\nHerr,Zweiter,Flugschüler,family@example.org",
		"no header":             "Élève\tFlugschüler\tfamily@example.org\nZweiter\tFlugschüler\tfamily@example.org",
		"a workbook": workbookOf(t, []string{"Students"}, []string{"First name", "Surname", "Mail"},
			[]string{"Élève", "Flugschüler", "family@example.org"}, []string{"Zweiter", "Flugschüler", "family@example.org"}),
	} {
		Equal(t, rowsOf(upload(admin, table)), []string{
			"new: Élève Flugschüler eleve.flugschueler family@example.org", "new: Zweiter Flugschüler zweiter.flugschueler family@example.org",
		}, name)
	}
}

func TestTheReaderSaysWhatItHasGuessedAndAsksWhereThatIsRisky(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	for table, want := range map[string][]string{
		"Cognome;Nome;Notes;Indirizzo posta elettronica\nAla;Pilota;madre@example.org;own@example.org":     {"Pilota Ala pilota.ala · own@example.org"},
		"Tow Pilot;tow@example.org;\"Eltern:\nMutter; mutter@example.org\"":                                {"Tow Pilot tow.pilot · tow@example.org", "Columns that are not used: Column 3"},
		"Name,Email\nTow Pilot,tow@example.org ::: second@example.org":                                     {"tow.pilot · tow@example.org The cell holds several addresses."},
		"Nom adhérent;Courriel\nAile;a@example.org":                                                        {"Whole name: the column “Nom adhérent” A guess Email: the column “Courriel” Without"},
		"Name,Email,Remarks\nA,a@example.org,\"open\nB,b@example.org,15\"\n":                               {"A cell in row 2 runs over several lines"},
		"Nr;Name;Email\n1;Tow Pilot;t@example.org\n2;Winch;w@example.org":                                  {"Which column holds the member numbers?"},
		"Nr;Name;Email\n17;Tow Pilot;t@example.org\n2;Winch;w@example.org":                                 {"Member number: the column “Nr” A guess", "no. 17"},
		"Nom;Email du pilote;Contact d'urgence;Email\nAile;a@example.org;Mère;m@example.org":               {"Which column holds the members' own addresses?"},
		"Nom;Email représentant légal\nAile;m@example.org":                                                 {"Which column holds the members' own addresses?"},
		"Nom;Email du pilote\nAile;a@example.org":                                                          {"Email: the column “Email du pilote” A guess"},
		"Nr.;Name;Email\nAktive;;\n1;A;a@example.org\n2;B;b@example.org\n1;C;c@example.org":                {"Without member numbers"},
		"Member #;Name;Email\nA-101;Tow Pilot;t@example.org":                                               {"Tow Pilot no. A-101"},
		"Tow Pilot;t@example.org;Pilot\nWinch Driver;keine E-Mail;Pilot\nDuty Officer;d@example.org;Pilot": {"tow.pilot", "duty.officer"},
		"Name;Email\nTow Pilot;p@example.org (Mutter)":                                                     {"p@example.org The cell says that this is somebody else's address."},
		"Name;Email\nTow O\x92Pilot;t@example.org\nZo\xe9 D\x92Ala;z@example.org":                          {"Tow O’Pilot", "Zoé D’Ala"},
		"Name;Email;Notes\n\x8aimon Pilot;t@example.org;Winch \x96 tow":                                    {"Šimon Pilot"},
		"Nr;Name;Email\nAktive\n7;A;a@example.org\nPassive\n3;B;b@example.org\nTotal;2":                    {"Member number: the column “Nr” A guess"},
		"Nom;Prénom;Nom;Prénom;Email\nAile;Mère;Aile;Zoé;z@example.org":                                    {"Last name: the column “Nom” A guess"},
		"Name;Mail der Eltern\nTow Pilot;p@example.org":                                                    {"Which column holds the members' own addresses?"},
	} {
		Contains(t, textOf(upload(admin, table).Body), want...)
	}

	asked := upload(admin, "Name;E-Mail privat;E-Mail Firma\nTow Pilot;home@example.org;work@example.org")
	Equal(t, rowsOf(asked), nil)
	Contains(t, confirm(admin, asked).Body, "nothing was saved", "Which column")
	Contains(t, admin.Follow(confirm(admin, asked, "cancel", "", "column2", "?", "column3", "?")).Body, "Which column")
	link := regexp.MustCompile(`href="/console([^"]+)"><span><bdi>E-Mail Firma`).FindStringSubmatch(asked.Body)[1]
	Equal(t, rowsOf(admin.Get(html.UnescapeString(link))), []string{"new: Tow Pilot tow.pilot work@example.org"})
}

func TestAnAddressThatMayBeAnotherPersonsIsAskedAbout(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	for _, table := range []string{
		"Name;Vorname;Notfallkontakt;Telefon;E-Mail\nPilot;Tow;Mutter Pilot;079;p@example.org",
		"Cognome;Nome;Genitore;Indirizzo\nAla;Pilota;Madre Ala;p@example.org",
		"Name;Kontakt;Emergency contact;Email\nA;a@example.org;Mother;p@example.org\nB;079 1;Father;q@example.org\nC;079 2;Aunt;r@example.org",
		"Mitglied;;Notfallkontakt\nName;Vorname;Name;E-Mail\nPilot;Tow;Mutter;p@example.org",
		"Name,Next of kin,Email\nTow Pilot,Mother Pilot,p@example.org",
		";;Eltern\nName;Vorname;Telefon;E-Mail\nPilot;Tow;079;p@example.org",
		"Name;E-Mail\n;Eltern;Mitglied\nTow Pilot;p@example.org",
		"Name;E-Mail\nA;p@example.org;a@example.org\nB;q@example.org\nC;r@example.org",
	} {
		preview := upload(admin, table)
		Contains(t, textOf(preview.Body), "Which column holds the members' own addresses?")
		Equal(t, rowsOf(preview), nil, table)
	}
}

// testdata/README.md says how LibreOffice has written these.
func TestCellsReadAsLibreOfficeShowsThem(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	var preview Answer
	for _, name := range []string{"members.csv", "members.xlsx"} {
		file, err := os.ReadFile("testdata/" + name)
		Equal(t, err, nil)
		preview = upload(admin, string(file))
		withRemarks := choose(admin, preview, "column5", "remarks", "sheet", HiddenIn(preview).Get("columnsOf"))
		second := "new: Winch Driver no. 0107 winch.driver family@example.org 3. März 2019"
		want := []string{
			"wrong: Duty Officer no. 0009 #N/A Row 6 The column “E-Mail” shows the error #N/A.",
			"new: Tow Pilot no. 0042 tow.pilot family@example.org 17.05.2021", second,
			"new: Élève Pilote no. 1234 eleve.pilote pilote@example.org 12.50%",
		}
		if name == "members.csv" { // It has only the first of merged cells.
			want = []string{"wrong: Winch Driver no. 0107 3. März 2019 Row 4 The column “Email” is empty.", want[0], want[1], want[3]}
		}
		Equal(t, rowsOf(withRemarks), want, name)
	}
	Contains(t, textOf(preview.Body), "Sheets that are not used: Last year", "Skipped at the top: Questions to office@example.org")
	other := choose(admin, preview, "sheet", "1", "column1", "remarks")
	Equal(t, rowsOf(other), []string{"new: Former Member former.member former@example.org"})
}

func TestATableThatCannotBeTakenSaysWhy(t *testing.T) {
	t.Parallel()
	admin := Open(Start(t), ClubAdmin)
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	entry, _ := archive.Create("xl/worksheets/sheet1.xml")
	_, _ = entry.Write(make([]byte, 17<<20))
	_ = archive.Close()
	const header, row = "Name,Email\n", "Student,s@example.org\n"
	for reason, table := range map[string]string{
		"more than 2,000 rows":    header + strings.Repeat(row, 2001),
		"more than 100 columns":   header + strings.Repeat("x,", 101),
		"more than 1 MiB of text": header + strings.Repeat("\xe9", 600_000),
		"limit of 1 MiB":          strings.Repeat("x", 1<<20),
		"unpacks to more than":    bomb.String(),
		"workbook cannot be read": workbookOf(t)[:500],
		"neither CSV":             "\x89PNG\r\n\x1a\n\x00\x00",
		"never closed":            header + `"Student`,
		"but line 3 is not":       header + "Jürg,j@example.org\nJ\xfcrg,k@example.org",
		"has no rows":             header,
	} {
		Contains(t, upload(admin, table).Body, reason)
	}
	Equal(t, len(rowsOf(upload(admin, header+strings.Repeat(row, 2000)))), 2000)
}

package console_test

import (
	"archive/zip"
	"bufio"
	"bytes"
	"fmt"
	"html"
	"mime/multipart"
	"net"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	"flsusers/internal/charset"
	. "flsusers/server/apitest"
)

// upload returns the preview, or the form with its refusal.
func (b browser) upload(content string) Answer {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	file, _ := form.CreateFormFile("file", "members")
	_, _ = file.Write([]byte(content))
	_ = form.Close()
	return b.follow(b.Do("POST", "/users/sheet", body.String(), "Content-Type", form.FormDataContentType(), "Cookie", b.cookie))
}

func (b browser) follow(answer Answer) Answer {
	if answer.Status != 303 {
		return answer
	}
	return b.get(strings.TrimPrefix(answer.Header.Get("Location"), "/console"))
}

var (
	previewRow = regexp.MustCompile(`(?s)<td><strong>.*?</tr>`)
	markup     = regexp.MustCompile(`(?s)<bdi class="brief">.*?</bdi>|<[^>]*>`)
)

func rowsOf(preview Answer) (rows []string) {
	for _, row := range previewRow.FindAllString(preview.Body, -1) {
		rows = append(rows, strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(row, " "))), " "))
	}
	return rows
}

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
	admin := open(Start(t), ClubAdmin)
	const german = "Vorname;Name;E-Mail-Adresse\r\nÉlève;Flugschüler;family@example.org\r\nZweiter;Flugschüler;family@example.org\r\n"
	western, _ := charmap.Windows1252.NewEncoder().String(german)
	for name, table := range map[string]string{
		"German":                 german,
		"windows-1252":           western,
		"UTF-16":                 "\xff\xfe" + string(charset.UTF16([]byte(strings.ReplaceAll(german, ";", "\t")))),
		"a title and blank rows": "sep=;\nStudents;;\n;;\n" + strings.ReplaceAll(german, "\r\n", "\r\r") + ";;\n",
		"French":                 "NOM,PRÉNOM,Courriel\nFlugschüler,Élève,family@example.org\nFlugschüler,Zweiter,mailto:family@example.org",
		"Italian":                "Nome|Cognome|Posta elettronica\nÉlève|Flugschüler| family@example.org\nZweiter|Flugschüler|Family <family@example.org>",
		"one name":               "No.,Email,Full name\n1,family@example.org,\"Élève\nFlugschüler\"\n2,family@example.org,Zweiter\u00a0Flugschüler",
		"a member's number": "Pilot\tE-Mail-Liste\nMitglied\tName\tVorname\tE-Mail Eltern\tE-Mail\n" +
			"1\tFlugschüler\tÉlève\tp@example.org\tfamily@example.org\n2\tFlugschüler\tZweiter\t\tfamily@example.org",
		"salutations": "Frau,Élève,Flugschüler,family@example.org,Winde; Schlepp\nHerr,Zweiter,Flugschüler,family@example.org",
		"no header":   "Élève\tFlugschüler\tfamily@example.org\nZweiter\tFlugschüler\tfamily@example.org",
		"a workbook": workbookOf(t, []string{"Students"}, []string{"First name", "Surname", "Mail"},
			[]string{"Élève", "Flugschüler", "family@example.org"}, []string{"Zweiter", "Flugschüler", "family@example.org"}),
	} {
		Equal(t, rowsOf(admin.upload(table)), []string{
			"Élève Flugschüler eleve.flugschueler family@example.org New", "Zweiter Flugschüler zweiter.flugschueler family@example.org New",
		}, name)
	}
}

func TestATableAddsExactlyWhomItsPreviewShows(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("winch.driver", Vars{"clubId": OtherClub})
	admin, before := open(api, ClubAdmin), api.Snapshot()
	const table = "Name,Email,User name\nWinch Driver,a@example.org\nWinch Driver,b@example.org\nDriver Winch,A@example.org\n" +
		"=Formula,c@example.org,@home\nNo Address\nTypo,d@example\nImpostor,e@example.org,pilot\n,f@example.org\n"
	preview := admin.upload(table)
	Equal(t, rowsOf(preview), []string{
		"Winch Driver winch.driver3 a@example.org New",
		"Winch Driver winch.driver2 b@example.org New",
		"Driver Winch A@example.org Left out The table has this person twice.",
		"=Formula @home c@example.org New",
		"No Address Left out The column “Email” is empty.",
		"Typo d@example Left out Email: This is not a valid email address.",
		"Impostor pilot e@example.org Left out User name: Another user already has this name.",
		"f@example.org Left out The column “Name” is empty.",
	})
	rematched := hiddenIn(preview)
	rematched.Set("column3", "remarks")
	Contains(t, admin.post("/users/sheet", rematched).Body, "The preview has changed")
	Equal(t, api.Snapshot(), before)

	Contains(t, admin.follow(admin.post("/users/sheet", hiddenIn(preview))).Body, "3 members were added.")
	Contains(t, admin.upload(table).Body, "0 are new.")
	for _, language := range []string{"de", "en", "fr", "it"} {
		Contains(t, admin.upload(admin.get("/users.csv", "Accept-Language", language).Body).Body, "0 are new. 7 are here already.")
		template := admin.get("/users/template.csv", "Accept-Language", language).Body
		filled := template + strings.ReplaceAll("Tow;Pilot;t@example.org;tow;Solo", ";", regexp.MustCompile("[,;]").FindString(template))
		Equal(t, rowsOf(admin.upload(filled)), []string{"Tow Pilot Solo tow t@example.org New"}, language)
	}
}

func TestNoRowIsLostOrAddedTwice(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.NewUser("tow.pilot", Vars{"friendlyName": "Renamed Since", "notificationEmail": "t@example.org"})
	api.Act("deleteUser", Vars{"id": api.NewUser("left", Vars{"friendlyName": "Former Member", "notificationEmail": "f@example.org"})})
	admin := open(api, ClubAdmin)
	rows := rowsOf(admin.upload("Tow Pilot\tt@example.org\nStudent\tE-Mail\nFormer Member\tf@example.org"))
	Equal(t, len(rows), 3)
	Contains(t, strings.Join(rows, "\n"), "t@example.org Already here", "Student E-Mail Left out", "This member was deleted.")
	Equal(t, rowsOf(admin.upload("Name, Vorname\tE-Mail\nDriver, Winch\tw@example.org")), []string{"Driver, Winch driver.winch w@example.org New"})
}

func TestATableThatCannotBeTakenSaysWhy(t *testing.T) {
	t.Parallel()
	admin := open(Start(t), ClubAdmin)
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	entry, _ := archive.Create("xl/worksheets/sheet1.xml")
	_, _ = entry.Write(make([]byte, 17<<20))
	_ = archive.Close()
	const header, row = "Name,Email\n", "Student,s@example.org\n"
	for reason, table := range map[string]string{
		"more than 500 rows":      header + strings.Repeat(row, 501),
		"more than 100 columns":   header + strings.Repeat("x,", 101),
		"more than 256 KiB":       header + strings.Repeat("x", 300_000),
		"limit of 1 MiB":          strings.Repeat("x", 1<<20),
		"unpacks to more than":    bomb.String(),
		"workbook cannot be read": workbookOf(t)[:500],
		"neither CSV":             "\x89PNG\r\n\x1a\n\x00\x00",
		"never closed":            header + `"Student`,
		"takes in several rows":   "Name,Email,Remarks\nA,a@example.org,\"open\nB,b@example.org,15\"\n",
		"has no rows":             header,
	} {
		Contains(t, admin.upload(table).Body, reason)
	}
	Equal(t, len(rowsOf(admin.upload(header+strings.Repeat(row, 500)))), 500)
}

func TestOnlyAFewUploadsRunAtOnce(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := open(api, ClubAdmin)
	// stall begins an upload, and returns once the service asks for its body.
	stall := func(cookie string) net.Conn {
		conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(api.URL, "http://"))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = conn.Close() })
		_, _ = fmt.Fprintf(conn, "POST /console/users/sheet HTTP/1.1\r\nHost: fls\r\nCookie: %s\r\nExpect: 100-continue\r\n"+
			"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 1000\r\n\r\n", cookie)
		status, _ := bufio.NewReader(conn).ReadString('\n')
		Contains(t, status, "100 Continue")
		return conn
	}
	const table = "Name,Email\nStudent,s@example.org"
	for range 10 {
		stall("")
	}
	Equal(t, admin.upload(table).Status, 200, "strangers take no place")
	var last net.Conn
	for range 8 {
		last = stall(admin.cookie)
	}
	Equal(t, admin.upload(table).Status, 503)
	Equal(t, last.Close(), nil)
	Eventually(t, "there is room again", func() bool { return admin.upload(table).Status == 200 })
}

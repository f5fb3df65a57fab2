package upload

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/sheet"
)

// This file is about how a list is read: which sheet, in which encoding, for which club, and what its columns hold.

// undecided is the choice for a column that is still in doubt.
const undecided = "?"

// These fields name the sheet and the encoding that a form's columns were chosen for.
const shownSheetField, shownEncodingField = "columnsOf", "shownEncoding"

func columnField(index int) string {
	return "column" + strconv.Itoa(index+1)
}

// settingsIn picks the settings from a form or an address. With another sheet or encoding, the headings are read anew.
func settingsIn(values url.Values) url.Values {
	keepsColumns := !hasAnotherSheet(values) && !hasAnotherEncoding(values)
	settings := url.Values{}
	for name := range values {
		isAboutColumn := strings.HasPrefix(name, "column") && name != shownSheetField
		if isAboutColumn && keepsColumns || slices.Contains([]string{listField, "sheet", "encoding", "clubId", "locale"}, name) {
			settings.Set(name, values.Get(name))
		}
	}
	return settings
}

func hasAnotherSheet(form url.Values) bool {
	return form.Has(shownSheetField) && form.Get(shownSheetField) != form.Get("sheet")
}

func hasAnotherEncoding(form url.Values) bool {
	return form.Has(shownEncodingField) && form.Has("encoding") && form.Get(shownEncodingField) != form.Get("encoding")
}

// previewAddress is the path, under the console, of the preview with these settings.
func previewAddress(settings url.Values) string {
	return listPage + "?" + settings.Encode()
}

// readList reads a file as the settings say. An error may be one of sheet.Read.
func readList(v *page.Visit, data []byte, settings url.Values) (p *plan, err error) {
	p = &plan{settings: settings, locale: v.LocaleForNewUsers()}
	if p.catalog, err = v.ReadCatalog(); err != nil {
		return nil, err
	}
	source := sheet.Source{Encoding: settings.Get("encoding")}
	source.Sheet, _ = strconv.Atoi(settings.Get("sheet")) // Anything else chooses none.
	p.table, err = sheet.Read(data, source, roster.Score)
	if problem, isProblem := errors.AsType[sheet.Problem](err); isProblem && source.Sheet > 0 {
		p.problems = []string{v.T("The sheet that you chose cannot be taken.") + " " + v.T(string(problem))}
		p.table, err = sheet.Read(data, sheet.Source{}, roster.Score)
	}
	if err != nil {
		return nil, err
	}
	p.table.Rows, p.footers = roster.SplitFooters(p.table.Rows)
	p.layout = roster.Match(p.table)
	for i := range p.layout.Columns {
		if name := columnField(i); settings.Has(name) && settings.Get(name) != undecided {
			p.layout.Choose(i, roster.Column(settings.Get(name)))
		}
	}
	if settings.Has("locale") {
		p.locale = settings.Get("locale")
	}
	p.clubID = cmp.Or(settings.Get("clubId"), p.onlyClub(), v.Viewer.ClubId)
	if !slices.ContainsFunc(p.catalog.Clubs, func(club page.Club) bool { return club.Id == p.clubID }) {
		return nil, page.ErrBadRequest
	}
	return p, nil
}

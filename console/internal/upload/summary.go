package upload

import (
	"slices"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/sheet"
)

// summaryLine says one thing about how the file was read.
type summaryLine struct {
	Text               string
	IsGuess, IsWarning bool
}

func summaryOf(v *page.Visit, p *plan) (lines []summaryLine) {
	addList := func(label string, items []string) {
		if len(items) > 0 {
			lines = append(lines, summaryLine{Text: v.T("%s:", label) + " " + briefList(items)})
		}
	}
	if p.table.Encoding != "" {
		lines = append(lines, summaryLine{Text: v.T("The file was read as %s.", p.table.Encoding), IsGuess: !p.settings.Has("encoding")})
		addList(v.T("Check the accents"), accentedSamples(p.table, p.layout))
	}
	var unused []string
	for i, column := range p.layout.Columns {
		at := slices.IndexFunc(columnChoices, func(choice page.Option) bool { return choice.Value == string(column) })
		if at > 0 {
			label := v.T("%s:", v.T(columnChoices[at].Label))
			source := v.T("the column “%s”", headingOf(v, p, i))
			lines = append(lines, summaryLine{Text: label + " " + source, IsGuess: p.layout.IsGuess[i]})
		} else if p.sampleOf(i) != "" {
			unused = append(unused, headingOf(v, p, i))
		}
	}
	addList(v.T("Columns that are not used"), unused)
	addList(v.T("Skipped at the top"), textsOf(p.table.Titles))
	addList(v.T("Skipped as totals or footers"), textsOf(p.footers))
	if sheets := p.table.Sheets; len(sheets) > 1 {
		addList(v.T("Sheets that are not used"), slices.Delete(slices.Clone(sheets), p.table.Sheet-1, p.table.Sheet))
	}
	if !p.hasNumbers {
		lines = append(lines, summaryLine{Text: v.T("Without member numbers, the list cannot tell who has left.")})
	}
	return append(lines, remarksWarnings(v, p)...)
}

// remarksWarnings say that remarks are not private, both before and after a column is chosen for them.
func remarksWarnings(v *page.Visit, p *plan) (lines []summaryLine) {
	for i, column := range p.layout.Columns {
		switch {
		case column == roster.Remarks:
			text := v.T("Members can read their own remarks, also later in their history. Make sure that the column “%s” holds nothing private.",
				headingOf(v, p, i))
			lines = append(lines, summaryLine{Text: text, IsWarning: true})
		case column == "" && p.layout.LooksLikeRemarks(i) && p.sampleOf(i) != "":
			text := v.T("The column “%s” is left out, because members can read their own remarks. To take it, change the columns.",
				headingOf(v, p, i))
			lines = append(lines, summaryLine{Text: text})
		}
	}
	return lines
}

func textsOf(rows []sheet.Row) (texts []string) {
	for _, row := range rows {
		texts = append(texts, row.Text())
	}
	return texts
}

func briefList(items []string) string {
	brief, _ := page.InBrief(strings.Join(items, " · "), "")
	return brief
}

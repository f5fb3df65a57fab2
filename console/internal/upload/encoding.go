package upload

import (
	"net/url"
	"slices"
	"strings"
	"unicode"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/roster"
	"flsusers/internal/sheet"
)

// askForEncoding is for a file that is not in the encoding that was taken or chosen. It shows the names in each encoding that is possible.
func askForEncoding(v *page.Visit, data []byte, settings url.Values) error {
	asked := question{Question: v.T("Which encoding is the file in? Choose the one in which the accents look right.")}
	for _, encoding := range sheet.Encodings {
		table, err := sheet.Read(data, sheet.Source{Encoding: encoding}, roster.Score)
		if problem, isProblem := explainUnreadable(v, err); isProblem { // No other encoding would help.
			return showUploadForm(v, "", problem)
		}
		if err != nil {
			continue
		}
		settings.Set("encoding", encoding)
		samples := briefList(accentedSamples(table, roster.Match(table)))
		asked.Answers = append(asked.Answers, linkedAnswer{encoding, samples, v.Root + previewAddress(settings)})
	}
	return v.Show(templates, page.View{Template: "encoding", Title: v.T("Check the list"), Section: "users", Content: asked})
}

// accentedSamples returns a few texts that show whether the encoding is right: names with accents, or else other cells.
func accentedSamples(table *sheet.Table, layout *roster.Layout) []string {
	var names, cells []string
	for _, row := range table.Rows {
		names = appendSample(names, roster.EntryIn(row.Cells, layout.Columns).Name)
		for _, cell := range row.Cells {
			cells = appendSample(cells, cell)
		}
	}
	if len(names) > 0 {
		return names
	}
	for _, heading := range table.Header {
		cells = appendSample(cells, heading)
	}
	return cells
}

// appendSample adds a text that is not all ASCII, until there are enough.
func appendSample(samples []string, text string) []string {
	const enough = 5
	isAccented := strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
	if len(samples) == enough || !isAccented || slices.Contains(samples, text) {
		return samples
	}
	return append(samples, text)
}

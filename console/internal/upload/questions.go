package upload

import (
	"maps"
	"slices"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/roster"
)

// question must be answered before there can be a preview. Each answer is a link to the preview that follows from it.
type question struct {
	Question string
	Answers  []linkedAnswer
}

type linkedAnswer struct{ Label, Sample, Link string }

var questionsByColumn = map[roster.Column]question{
	roster.Email:  {Question: "Which column holds the members' own addresses? Whoever reads an address gets that account."},
	roster.Number: {Question: "Which column holds the member numbers? A member must keep the same one from year to year."},
}

// columnQuestions ask about the columns that are too risky to guess.
func columnQuestions(v *page.Visit, p *plan) (questions []question) {
	for _, column := range slices.Sorted(maps.Keys(p.layout.Doubts)) {
		asked := question{Question: v.T(questionsByColumn[column].Question)}
		answer := func(label, sample string, chosen int) {
			settings := maps.Clone(p.settings)
			for _, likely := range p.layout.Doubts[column] {
				settings.Set(columnField(likely), page.When(likely == chosen, string(column)))
			}
			asked.Answers = append(asked.Answers, linkedAnswer{label, sample, v.Root + previewAddress(settings)})
		}
		for _, likely := range p.layout.Doubts[column] {
			answer(headingOf(v, p, likely), p.sampleOf(likely), likely)
		}
		answer(v.T("None of these"), "", -1)
		questions = append(questions, asked)
	}
	return questions
}

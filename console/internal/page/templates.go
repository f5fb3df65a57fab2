package page

import (
	"embed"
	"html/template"
	"io/fs"
	"path"
	"strings"
	"sync"
	"time"
)

//go:embed templates
var templateFiles embed.FS

var ownTemplates = NewTemplates(templateFiles, nil)

// Templates are the pages of an area, by name and language.
// Each is parsed when it is first shown, since all of them in every language take 5 MB.
type Templates map[templateKey]func() *template.Template

type templateKey struct {
	name     string
	language *Language
}

// NewTemplates takes the files templates/*.html, each of which defines "content". A page's name is that of its file, without .html.
// They can use what templates/shared in this package defines, and the area's own functions, which may be nil.
func NewTemplates(files fs.FS, functions func(*Language) template.FuncMap) Templates {
	names, _ := fs.Glob(files, "templates/*.html") // The pattern is well formed.
	templates := Templates{}
	for _, l := range languages {
		for _, file := range names {
			key := templateKey{strings.TrimSuffix(path.Base(file), ".html"), l}
			templates[key] = sync.OnceValue(func() *template.Template {
				parsed := template.Must(layouts[l]().Clone())
				if functions != nil {
					parsed.Funcs(functions(l))
				}
				return template.Must(parsed.ParseFS(files, file))
			})
		}
	}
	return templates
}

// layouts hold the layout and the shared parts, once for each language.
var layouts = func() map[*Language]func() *template.Template {
	byLanguage := map[*Language]func() *template.Template{}
	for _, l := range languages {
		byLanguage[l] = sync.OnceValue(func() *template.Template { return parseLayout(l) })
	}
	return byLanguage
}()

func parseLayout(l *Language) *template.Template {
	layout := template.New("layout.html").Funcs(template.FuncMap{
		"t":          l.T,
		"n":          l.N,
		"name":       l.Name,
		"deviceName": l.deviceName,
		"iso":        func(t time.Time) string { return t.UTC().Format(time.RFC3339) },
		"human":      func(t time.Time) string { return t.UTC().Format(l.dayLayout + l.clockLayout) },
	})
	return template.Must(layout.ParseFS(templateFiles, "templates/shared/*.html"))
}

package server

import (
	"net/http"

	"github.com/swaggest/swgui"
	"github.com/swaggest/swgui/v5emb"

	"flsusers/rest"
)

const openAPIPath = "/help/openapi.json"

// newHelp serves the description of the legacy routes, and Swagger UI on it.
func newHelp(version, prefix string) (http.Handler, error) {
	description, err := rest.OpenAPI(version)
	page := v5emb.NewHandlerWithConfig(swgui.Config{
		Title: "FLS users: legacy API", SwaggerJSON: prefix + openAPIPath, BasePath: prefix + "/help/", InternalBasePath: "/help/",
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != openAPIPath {
			page.ServeHTTP(w, r)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(description) // A caller who has left needs no answer.
	}), err
}

// The token, and the line that says whose it is. The token is never stored, so a reload forgets it.
const field = document.querySelector("#token");
const line = document.querySelector("#viewer");
const forget = document.querySelector("#forget");
const demoToken = document.body.dataset.token ?? "";
export const demoTokenKey = "usesDemoToken";
let shown;
export const token = () => field.value;
export function setToken(value) {
    field.value = value;
    // Whoever has left the demo's token must not be its administrator again after a reload.
    sessionStorage.setItem(demoTokenKey, String(value === demoToken));
    forget.hidden = !value;
    void showViewer(value && `Bearer ${value}`);
}
/** Says who sends this Authorization header. */
export async function showViewer(authorization) {
    shown = authorization;
    const text = authorization ? await describe(authorization) : "Not signed in. Run the example SignIn.";
    if (shown === authorization)
        line.textContent = text;
}
async function describe(authorization) {
    try {
        const response = await fetch(`graphql?query=${encodeURIComponent("{ viewer { friendlyName userName } }")}`, { headers: { authorization } });
        const { data, errors } = (await response.json());
        if (data?.viewer) {
            const how = authorization === `Bearer ${demoToken}` ? ", with the demo's token" : "";
            return `Signed in as ${data.viewer.friendlyName} (${data.viewer.userName})${how}.`;
        }
        if (errors?.[0]?.extensions?.code === "UNAUTHENTICATED")
            return "Not signed in: the token is not valid.";
    }
    catch {
        // The line below says so.
    }
    return "The service does not answer.";
}
setToken(sessionStorage.getItem(demoTokenKey) === "false" ? "" : demoToken);
field.addEventListener("change", () => setToken(field.value));
forget.addEventListener("click", () => {
    setToken("");
    location.reload(); // The tabs, their answers and the history may still show the token and the password.
});

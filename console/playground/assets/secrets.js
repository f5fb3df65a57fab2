// Takes passwords and tokens out of a tab before it is stored. A tab is often half typed, so nothing here needs valid GraphQL.
/** An argument or variable with a name such as `newPassword` or `resetCode`, or the word before a token in a header. */
const namesASecret = /(?:password|token|secret|code|authorization)["']?\s*[:=](?!\s*(?:true|false)\b)|bearer\s/i;
/** Our tokens, keys and links' codes: a known prefix, a long run of base32, or a JWT. */
const tokens = /(?:fls_|whsec_)[\w.+/=-]+|[A-Z2-7]{26,}|eyJ[\w.-]{20,}/g;
/** A block string, a string, or a comment. A string may lack its end. */
const stringsAndComments = /"""(?:\\"""|[^])*?(?:"""|$)|"(?:\\.|[^"\n])*"?|#.*\n?/g;
/** A secret's value that was typed without double quotes. A variable's declaration, such as `$password: String`, has none. */
const unquotedValues = /((?<![$\w])\w*(?:password|token|secret|code)\s*[:=]\s*)(?!true\b|false\b)(?:'.*'|[^\s$"][^\s,)]*)/gi;
function emptyQuery(query) {
    const withoutText = query.replace(stringsAndComments, (text) => (text.startsWith("#") ? "\n" : '""'));
    return withoutText.replace(unquotedValues, '$1""').trimStart();
}
function emptyVariables(variables) {
    try {
        const emptied = JSON.parse(variables, (_, value) => (["string", "number"].includes(typeof value) ? "" : value));
        return JSON.stringify(emptied, null, 2);
    }
    catch {
        return ""; // In broken JSON, we cannot tell names from values.
    }
}
/** A tab that names a secret loses all its values, since a variable of any name may carry the secret. Other tabs lose only tokens. */
export function withoutSecrets({ query, variables }) {
    if (namesASecret.test(query) || namesASecret.test(variables)) {
        query = emptyQuery(query);
        variables = emptyVariables(variables);
    }
    return { query: query.replace(tokens, ""), variables: variables.replace(tokens, "") };
}

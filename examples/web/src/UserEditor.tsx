import type { ResultOf } from "gql.tada";
import { type ReactNode, useState } from "react";
import { useMutation, useQuery } from "urql";
import { Alert } from "./Alert";
import { type Draft, rebase } from "./draft";
import { graphql } from "./graphql";

const FormFields = graphql(`
  fragment FormFields on User @_unmask {
    id version canUpdate userName friendlyName notificationEmail remarks state roles { id label }
  }
`);

const UserQuery = graphql(`query User($id: UUID!) { user(id: $id) { ...FormFields } }`, [FormFields]);

const UpdateMutation = graphql(`
  mutation Update($id: UUID!, $input: UpdateUserInput!, $baseVersion: Int!) {
    updateUser(id: $id, input: $input, baseVersion: $baseVersion) {
      user { ...FormFields }
      current { ...FormFields }
      userErrors { reason field text }
    }
  }
`, [FormFields]);

type User = ResultOf<typeof FormFields>;
type Name = "userName" | "friendlyName" | "notificationEmail" | "remarks" | "state";

const states = { ACTIVE: "Active", LOCKED: "Locked", DISABLED: "Disabled" };

export function UserEditor({ id }: { id: string }) {
  const [{ data, error }] = useQuery({ query: UserQuery, variables: { id } });
  const [result, update] = useMutation(UpdateMutation);
  // The first edit makes a draft. Its base then stays, whatever a subscription or a refetch brings.
  const [draft, setDraft] = useState<Draft<User>>();
  const [submitted, setSubmitted] = useState(false);

  if (!data?.user) return <section className="card"><Alert>{error?.message ?? (data && "This user no longer exists.")}</Alert></section>;

  // After a save, the query lags behind the mutation's answer until it has been fetched again.
  const answer = result.data?.updateUser;
  const answered = answer?.user ?? answer?.current;
  const latest = answered && answered.version > data.user.version ? answered : data.user;

  const form = draft ?? { base: latest, edits: {}, conflicts: [] };
  const values = { ...form.base, ...form.edits };
  const userErrors = (submitted && answer?.userErrors) || [];
  const general = userErrors.find(({ reason, field }) => field?.[0] !== "input" && reason !== "VERSION_CHANGED");

  const isAllSettled = form.conflicts.length > 0 && form.conflicts.every((name) => values[name] === form.base[name]);
  const hasConflict = submitted && answer?.current && !isAllSettled;

  const edit = (change: Partial<User>) => setDraft({ ...form, edits: { ...form.edits, ...change } });

  async function save() {
    setSubmitted(false);
    const saved = (await update({ id, input: form.edits, baseVersion: form.base.version })).data?.updateUser;
    setSubmitted(true);
    const { user, current } = saved ?? {};
    // The person may have gone on typing, so these start from the draft as it is by now.
    if (user) setDraft((now) => (!now || now === form ? undefined : rebase({ ...now, base: values, conflicts: [] }, user)));
    if (current) setDraft((now) => now && rebase(now, current));
  }

  function discard() {
    setDraft(undefined);
    setSubmitted(false);
  }

  function storedValue(name: Name) {
    const stored = name === "state" ? states[form.base.state] : form.base[name];
    return (
      <span className="stored">
        <span>Stored now: {stored ? <q>{stored}</q> : "nothing"}</span>
        <button type="button" onClick={() => edit({ [name]: form.base[name] })}>Use this</button>
      </span>
    );
  }

  function field(name: Name, label: string, control: (attributes: { id: string }) => ReactNode) {
    const isContested = form.conflicts.includes(name) && values[name] !== form.base[name];
    const isSettled = form.conflicts.includes(name) && !isContested;
    const refusal = isSettled ? undefined : userErrors.find(({ field }) => field?.[1] === name)?.text;
    const attributes = { id: name, "aria-invalid": Boolean(refusal) || isContested, "aria-describedby": `${name}-error` };
    return (
      <div className="field">
        <label htmlFor={name}>{label}</label>
        {control(attributes)}
        <small id={`${name}-error`} className="error">{refusal} {isContested && storedValue(name)}</small>
      </div>
    );
  }

  const textField = (name: "userName" | "friendlyName" | "notificationEmail", label: string) =>
    field(name, label, (attributes) => <input {...attributes} value={values[name]} onChange={(e) => edit({ [name]: e.target.value })} />);

  return (
    <form className="card" aria-label="User" onSubmit={(event) => { event.preventDefault(); void save(); }}>
      <h2>{form.base.friendlyName} <small>version {form.base.version}</small></h2>
      <small>Roles: {form.base.roles.map((role) => role.label).join(", ") || "none"}</small>
      <Alert>{submitted && (result.error?.message ?? general?.text)}</Alert>
      <Alert>{hasConflict && "Someone else has changed this user, so nothing was saved. Check the form, and save again."}</Alert>
      <fieldset disabled={!latest.canUpdate}>
        {textField("friendlyName", "Name")}
        {textField("userName", "User name")}
        {textField("notificationEmail", "Email")}
        {field("state", "State", (attributes) => (
          <select {...attributes} value={values.state} onChange={(e) => edit({ state: e.target.value as User["state"] })}>
            {Object.entries(states).map(([state, label]) => <option key={state} value={state}>{label}</option>)}
          </select>
        ))}
        {field("remarks", "Remarks", (attributes) => (
          <textarea {...attributes} rows={3} value={values.remarks ?? ""} onChange={(e) => edit({ remarks: e.target.value || null })} />
        ))}
        <footer>
          <button className="primary" disabled={!draft || result.fetching}>Save</button>
          <button type="button" disabled={!draft} onClick={discard}>Discard</button>
          <span role="status">{submitted && !draft && "Saved."}</span>
        </footer>
      </fieldset>
    </form>
  );
}

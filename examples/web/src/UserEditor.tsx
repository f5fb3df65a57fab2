import type { VariablesOf } from "gql.tada";
import { type ReactNode, useState } from "react";
import { useMutation, useQuery } from "urql";
import { Alert } from "./Alert";
import { graphql } from "./graphql";

const UserQuery = graphql(`
  query User($id: UUID!) {
    user(id: $id) { id version canUpdate userName friendlyName notificationEmail remarks accountState }
    accountStates { id name }
  }
`);

const UpdateMutation = graphql(`
  mutation Update($id: UUID!, $input: UpdateUserInput!, $version: Int) {
    updateUser(id: $id, input: $input, expectedVersion: $version) {
      user { id }
      userErrors { reason field text }
    }
  }
`);

type Input = VariablesOf<typeof UpdateMutation>["input"];

export function UserEditor({ id }: { id: string }) {
  const [{ data, error }, reload] = useQuery({ query: UserQuery, variables: { id } });
  const [result, update] = useMutation(UpdateMutation);
  // Only the fields that were edited, and the version on which the editing began.
  const [draft, setDraft] = useState<{ input: Input; version: number }>();
  const [submitted, setSubmitted] = useState(false);

  const user = data?.user;
  if (!user) return <section className="card"><Alert>{error?.message ?? (data && "This user no longer exists.")}</Alert></section>;

  const values = { ...user, ...draft?.input };
  const userErrors = (submitted && result.data?.updateUser.userErrors) || [];
  const general = userErrors.find(({ field }) => field?.[0] !== "input");

  const edit = (change: Input) => setDraft({ input: { ...draft?.input, ...change }, version: draft?.version ?? user.version });

  async function save() {
    if (!draft) return;
    const saved = await update({ id, ...draft });
    setSubmitted(true);
    if (saved.data?.updateUser.user) setDraft(undefined);
  }

  function discard() {
    setDraft(undefined);
    setSubmitted(false);
    reload({ requestPolicy: "network-only" });
  }

  function field(name: keyof Input, label: string, control: (attributes: { id: string }) => ReactNode) {
    const refusal = userErrors.find(({ field }) => field?.[1] === name)?.text;
    const attributes = { id: name, "aria-invalid": Boolean(refusal), "aria-describedby": `${name}-error` };
    return (
      <div className="field">
        <label htmlFor={name}>{label}</label>
        {control(attributes)}
        <small id={`${name}-error`} className="error">{refusal}</small>
      </div>
    );
  }

  const textField = (name: "userName" | "friendlyName" | "notificationEmail", label: string) =>
    field(name, label, (attributes) => <input {...attributes} value={values[name] ?? ""} onChange={(e) => edit({ [name]: e.target.value })} />);

  return (
    <form className="card" aria-label="User" onSubmit={(event) => { event.preventDefault(); void save(); }}>
      <h2>{user.friendlyName} <small>version {user.version}</small></h2>
      <Alert>
        {general?.reason === "VERSION_CHANGED" ? (
          <>
            Someone else changed this user while you were editing, so nothing was saved. The history shows what they did.
            <button type="button" onClick={discard}>Load their version</button>
          </>
        ) : (result.error?.message ?? general?.text)}
      </Alert>
      <fieldset disabled={!user.canUpdate}>
        {textField("friendlyName", "Name")}
        {textField("userName", "User name")}
        {textField("notificationEmail", "Email")}
        {field("accountState", "State", (attributes) => (
          <select {...attributes} value={values.accountState ?? ""} onChange={(e) => edit({ accountState: Number(e.target.value) })}>
            {data.accountStates.map((state) => <option key={state.id} value={state.id}>{state.name}</option>)}
            {data.accountStates.every((state) => state.id !== user.accountState) && <option>{user.accountState}</option>}
          </select>
        ))}
        {field("remarks", "Remarks", (attributes) => (
          <textarea {...attributes} rows={3} value={values.remarks ?? ""} onChange={(e) => edit({ remarks: e.target.value })} />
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

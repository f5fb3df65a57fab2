import { useEffect } from "react";
import { useQuery, useSubscription } from "urql";
import { Alert } from "./Alert";
import { useConnected } from "./client";
import { graphql } from "./graphql";

const CursorQuery = graphql(`query Cursor { changeCursor }`);

const HistoryQuery = graphql(`
  query History($id: UUID!) {
    user(id: $id, includeDeleted: true) {
      history(first: 20) {
        nodes { version action at actorName door fields { field before after } }
      }
    }
  }
`);

const ChangedSubscription = graphql(`
  subscription Changed($id: UUID!, $after: Cursor) {
    userChanged(id: $id, after: $after) { cursor }
  }
`);

// With this, each event makes urql's document cache fetch the list and the form's user again.
const refetchUsers = { additionalTypenames: ["User"] };

const actions = {
  CREATED: "Created", UPDATED: "Changed", PASSWORD_CHANGED: "New password", DELETED: "Deleted",
  UNBLOCKED: "Unblocked", SIGNED_OUT: "Signed out", RESTORED: "Restored", ERASED: "Erased",
};
const doors = { GRAPHQL: "GraphQL", REST: "legacy API", IMPORT: "import", COMMAND_LINE: "command line" };

export function History({ id }: { id: string }) {
  // The cursor is read before the history, so a change in between, or while the socket is down, still arrives.
  const [cursor] = useQuery({ query: CursorQuery, requestPolicy: "network-only" });
  const after = cursor.data?.changeCursor;
  const [{ data, error }, reload] = useQuery({ query: HistoryQuery, variables: { id }, pause: !after });
  const [live] = useSubscription({ query: ChangedSubscription, variables: { id, after }, pause: !after, context: refetchUsers });

  const isLive = useConnected() && !live.error;

  const latest = live.data?.userChanged.cursor;
  useEffect(() => {
    if (latest) reload({ requestPolicy: "network-only" });
  }, [latest, reload]);

  return (
    <section className="card" aria-label="History">
      <h2>History {isLive && <small className="live">live</small>}</h2>
      <Alert>{(cursor.error ?? error ?? live.error)?.message}</Alert>
      <ol>
        {data?.user?.history.nodes.map((change) => (
          <li key={change.version}>
            <strong>{actions[change.action]}{change.actorName && ` by ${change.actorName}`}</strong>
            <small>{new Date(change.at).toLocaleString()} · {doors[change.door]}</small>
            {change.action === "UPDATED" && change.fields.map(({ field, before, after }) => (
              <p key={field}>
                <code>{field}</code> {before !== null && <del>{String(before)}</del>} <ins>{String(after ?? "none")}</ins>
              </p>
            ))}
          </li>
        ))}
      </ol>
    </section>
  );
}

import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "@playwright/test";
import type { Client } from "graphql-ws";
import Relay from "relay-runtime";
import WebSocket from "ws";
import { type Draft, rebase } from "../examples/web/src/draft";
import { startBadLine } from "./bad-line";
import { createApollo } from "./clients/apollo";
import type { FormFragment } from "./clients/generated/graphql";
import { Check, Create, Names, Open, Preview, Update, User, Users, Watch } from "./clients/operations";
import MemberDeleteMutation from "./clients/relay/__generated__/MemberDeleteMutation.graphql";
import MemberQuery from "./clients/relay/__generated__/MemberQuery.graphql";
import MemberRefetchQuery from "./clients/relay/__generated__/MemberRefetchQuery.graphql";
import MemberSubscription from "./clients/relay/__generated__/MemberSubscription.graphql";
import { createRelay } from "./clients/relay/environment";
import { saveWithApollo, saveWithUrql } from "./clients/save";
import { openSocket } from "./clients/socket";
import { createUrql } from "./clients/urql";
import { api, createUser, graphql, update } from "./service";

Object.assign(globalThis, { WebSocket }); // Node 20 has none.
const url = `${api}/graphql`;

let socket: Client;
let id: string;
let after: string;

test.beforeEach(async ({}, { testId }) => {
  socket = openSocket(url, "demo");
  id = await createUser({ userName: `client ${testId}`, remarks: "first" });
  after = (await graphql<{ changeCursor: string }>("{ changeCursor }")).changeCursor;
});

test.afterEach(() => socket.dispose());

/** Changes the user before and while the socket is down, and expects each change once. */
async function expectResuming(heard: unknown[]): Promise<void> {
  await update(id, { remarks: "before" });
  await expect.poll(() => heard).toEqual(["before"]);
  socket.terminate();
  await update(id, { remarks: "while down" });
  await expect.poll(() => heard).toEqual(["before", "while down"]);
}

test("Apollo batches, pages, caches, keeps a dry run out, and resumes", async () => {
  const client = createApollo(url, "demo", socket);
  const cached = () => client.readQuery({ query: User, variables: { id } })?.user?.notes;
  const [first] = await Promise.all([client.query({ query: Users }), client.query({ query: User, variables: { id } })]);
  await client.query({ query: Users, variables: { after: first.data?.users.pageInfo.endCursor }, fetchPolicy: "network-only" });
  expect(client.readQuery({ query: Users })?.users.edges).toHaveLength(4);
  const names = client.watchQuery({ query: Names });
  const next = { variables: { after: (await names.refetch()).data?.users.pageInfo.endCursor } };
  await Promise.all([names.fetchMore(next), names.fetchMore(next)]);
  expect(client.readQuery({ query: Names })?.users.nodes).toHaveLength(4);

  await client.mutate({ mutation: Update, variables: { id, input: { remarks: "saved" } } });
  const input = { remarks: "only a try" };
  await client.mutate({ mutation: Preview, variables: { id, input }, fetchPolicy: "no-cache" });
  expect(cached()).toBe("saved");

  const heard: unknown[] = [];
  after = (await graphql<{ changeCursor: string }>("{ changeCursor }")).changeCursor;
  const watching = client.subscribe({ query: Watch, variables: { id, after } }).subscribe(({ data }) => heard.push(data?.userChanged.user?.remarks));
  await expectResuming(heard);
  expect(cached()).toBe("while down");
  watching.unsubscribe();
});

test("urql caches without a warning, keeps a dry run out, and resumes", async () => {
  const warnings: unknown[] = [];
  const warn = console.warn;
  console.warn = (warning) => warnings.push(warning);
  const client = createUrql(url, "demo", socket);
  const cached = () => client.readQuery(User, { id }, { requestPolicy: "cache-only" })?.data?.user?.notes;
  const shown = client.query(User, { id }).subscribe(() => {});
  await client.query(Users, {});
  await expect.poll(cached).toBe("first");
  const checked = await client.mutation(Check, { id, input: { remarks: "only a try", userName: "pilot" } });
  expect(checked.data?.updateUser.userErrors[0]?.field).toEqual(["input", "userName"]);
  expect(cached()).toBe("first");

  const heard: unknown[] = [];
  const watching = client.subscription(Watch, { id, after }).subscribe(({ data }) => heard.push(data?.userChanged.user?.remarks));
  await expectResuming(heard);
  expect(cached()).toBe("while down");
  watching.unsubscribe();
  shown.unsubscribe();
  console.warn = warn;
  expect(warnings).toEqual([]);
});

for (const name of ["Apollo", "urql"]) {
  test(`${name} retries a mutation whose answer is lost, and shows a refusal's text`, async () => {
    const line = await startBadLine(["hang up", 503]);
    const input = { userName: `retried by ${name}`, friendlyName: "Retried", notificationEmail: "user@example.org" };
    const [apollo, urql] = [createApollo(line.url, "demo", socket), createUrql(line.url, "demo", socket)];
    const create = async () => (await (name === "Apollo" ? apollo.mutate({ mutation: Create, variables: { input } }) : urql.mutation(Create, { input }))).data?.createUser;

    expect(await create()).toMatchObject({ user: { version: 1 }, userErrors: [] });
    expect(line.replayed).toEqual([false, true, true]);
    expect((await create())?.userErrors[0]?.text).toBe("User name: Another user already has this name.");
    line.stop();
  });
}

/** Each watches the user as a page would, and returns its way to save. */
const editors = {
  Apollo(show: (user?: FormFragment | null) => void) {
    const client = createApollo(url, "demo", socket);
    client.watchQuery({ query: Open, variables: { id } }).subscribe(({ data }) => show(data?.user as FormFragment));
    return (draft: Draft<FormFragment>) => saveWithApollo(client, draft);
  },
  urql(show: (user?: FormFragment | null) => void) {
    const client = createUrql(url, "demo", socket);
    client.query(Open, { id }).subscribe(({ data }) => show(data?.user));
    return (draft: Draft<FormFragment>) => saveWithUrql(client, draft);
  },
};

for (const [name, watch] of Object.entries(editors)) {
  test(`${name} shows an edit at once, merges it, and ends at the stored user after a conflict`, async () => {
    const shown: FormFragment[] = [];
    const save = watch((user) => user && shown.push(user));
    const expectShown = (user: Partial<FormFragment>) => expect.poll(() => shown.at(-1)).toMatchObject(user);
    await expectShown({ version: 1 });

    await update(id, { friendlyName: "Renamed" });
    await save({ base: shown[0], edits: { remarks: "merged" }, conflicts: [] });
    await expectShown({ version: 3, friendlyName: "Renamed", remarks: "merged" });
    // Only an optimistic update can show the new remarks with the old version.
    expect(shown).toContainEqual(expect.objectContaining({ version: 1, remarks: "merged" }));

    // The name was edited and typed back.
    const draft: Draft<FormFragment> = { base: shown.at(-1)!, edits: { remarks: "mine", friendlyName: "Renamed" }, conflicts: [] };
    await update(id, { remarks: "theirs", friendlyName: "Renamed again", state: "LOCKED" });
    const refused = await save(draft);
    expect(refused).toMatchObject({ user: null, userErrors: [{ reason: "FIELD_CHANGED", field: ["input", "remarks"] }] });
    expect(shown).toContainEqual(expect.objectContaining({ version: 3, remarks: "mine" }));
    await expectShown({ version: 4, remarks: "theirs", state: "LOCKED" });

    const rebased = rebase(draft, refused!.current!);
    expect(rebased.conflicts).toEqual(["remarks"]);
    await save(rebased);
    await expectShown({ version: 5, remarks: "mine", friendlyName: "Renamed again", state: "LOCKED" });
  });
}

test("Relay refetches, pages the history, resumes, and deletes the record", async () => {
  const environment = createRelay(url, "demo", socket);
  const record = (key: string) => environment.getStore().getSource().get(key) as Record<string, unknown> | null | undefined;
  const heard: unknown[] = [];
  const watching = Relay.requestSubscription(environment, {
    subscription: MemberSubscription,
    variables: { id, after },
    onNext: (data) => heard.push((data as { userChanged: { user: { remarks: string } } }).userChanged.user.remarks),
  });
  await expectResuming(heard);
  watching.dispose();

  const { user } = (await Relay.fetchQuery(environment, MemberQuery, { id }).toPromise()) as { user: { nodeId: string } };
  const connection = Relay.ConnectionHandler.getConnectionID(user.nodeId, "Member_history");
  const cursor = record(`${connection}:pageInfo`)?.endCursor;
  await Relay.fetchQuery(environment, MemberRefetchQuery, { nodeId: user.nodeId, count: 5, cursor }).toPromise();
  expect(record(connection)?.edges).toMatchObject({ __refs: { length: 3 } });
  expect(record(user.nodeId)?.remarks).toBe("while down");

  await new Promise((onCompleted, onError) => Relay.commitMutation(environment, { mutation: MemberDeleteMutation, variables: { id }, onCompleted, onError }));
  expect(record(user.nodeId)).toBeNull();
});

test("the manual's lines are the ones that run here", () => {
  const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");
  const files = readdirSync(new URL("clients", import.meta.url), { recursive: true, encoding: "utf8" }).filter((name) => /\.(ts|mjs|json)$/.test(name));
  const squeeze = (text: string) => text.replace(/\s+/g, " ").trim();
  const paths = [...files.map((name) => `clients/${name}`), "clients.spec.ts", "../examples/web/src/draft.ts"];
  const sources = squeeze(paths.map(read).join("\n"));
  const blocks = [...read("../docs/clients.md").matchAll(/```(?:ts|js|json|graphql)\n(.*?)```/gs)].map((match) => squeeze(match[1]));
  expect(blocks.length).toBeGreaterThan(7);
  expect(blocks.filter((block) => !sources.includes(block))).toEqual([]);
});

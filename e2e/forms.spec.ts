import { newClub, newRole } from "./clubs";
import { type Form, tryForm } from "./form-trials";
import { act, changesOf, newMember, unique } from "./members";
import { codeOf, linksMailedTo, press, root } from "./pages";
import { api, createUser, graphql, update } from "./service";

const onMember = (id: string) => ({ path: `/users/${id}`, effect: () => changesOf(id) });
const mailCount = async (address: string) => (await linksMailedTo(address)).length;
const newPassword = { "New password": "a long password", "The same again": "a long password" };

tryForm("save a member", "signed in", async () => ({
  ...onMember(await newMember()),
  typing: { Name: "Tow Pilot", Remarks: "Two\nlines <b>", "Flight Operator": true },
  mistake: { Name: " " },
  button: "Save",
  message: "Saved.",
  expected: ["UPDATED friendlyName remarks roleIds"],
  again: { message: "Nothing was changed." },
  change: { typing: { "Flight Operator": false }, expected: ["UPDATED friendlyName remarks roleIds", "UPDATED roleIds"] },
}));

tryForm("add a member", "signed in", async () => {
  const userName = unique("student");
  const address = `${userName}@example.org`;
  const found = () => graphql<{ users: unknown }>(`{ users(search: "${userName}") { nodes { remarks roles { key } } } }`);
  return {
    path: "/users/new",
    typing: { Name: "Student Pilot", "User name": userName, Email: address, Remarks: "Solo", "Flight Operator": true },
    mistake: { Email: "no address" },
    button: "Create and invite",
    message: "The invitation is on its way.",
    effect: async () => [(await found()).users, await mailCount(address)],
    expected: [{ nodes: [{ remarks: "Solo", roles: [{ key: "FlightOperator" }] }] }, 1],
    again: { message: "Another user already has this name." },
    change: {
      typing: { Name: "Second Student", "User name": `${userName}-2`, Email: address },
      expected: [{ nodes: [{ remarks: "Solo", roles: [{ key: "FlightOperator" }] }, { remarks: null, roles: [] }] }, 2],
    },
  };
});

tryForm("correct the address and invite", "signed in", async () => {
  const [mistyped, address] = [unique("mistyped"), unique("right")].map((name) => `${name}@example.org`);
  const id = await newMember({ notificationEmail: mistyped });
  return {
    path: `/users/${id}`,
    typing: { Email: address },
    mistake: { Email: "no address" },
    button: "Send an invitation",
    message: "Saved. The invitation is on its way.",
    effect: async () => [await changesOf(id), await mailCount(mistyped), await mailCount(address)],
    expected: [["UPDATED notificationEmail"], 0, 1],
    again: { message: "The invitation is on its way.", expected: [["UPDATED notificationEmail"], 0, 2] },
    change: { typing: { Email: mistyped }, expected: [["UPDATED notificationEmail", "UPDATED notificationEmail"], 1, 1] },
  };
});

tryForm("mail a reset", "signed in", async () => {
  const address = `${unique("forgetful")}@example.org`;
  const id = await newMember({ notificationEmail: address });
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "a forgotten password") { __typename } }`);
  return {
    path: `/users/${id}`,
    button: "Mail a link for a new password",
    message: "The link for a new password is on its way.",
    effect: () => mailCount(address),
    expected: 1,
    again: { expected: 2 },
  };
});

tryForm("change the email", "signed in", async (visitor) => {
  const address = `${unique("new")}@example.org`;
  return {
    path: "/address",
    typing: { "New email": address, "Present password": visitor.password },
    mistake: { "Present password": "a slip of the finger" },
    button: "Send the link",
    message: "A link is on its way to your new address.",
    effect: async () => [await changesOf(visitor.id), (await mailCount(address)) > 0],
    expected: [["PASSWORD_CHANGED"], true],
  };
});

tryForm("disable", "signed in", async () => ({
  ...onMember(await newMember()),
  button: "Disable",
  message: "The account was disabled.",
  expected: ["UPDATED accountState"],
}));

tryForm("activate", "signed in", async () => ({
  ...onMember(await newMember({ accountState: 10 })),
  button: "Activate",
  message: "The account is active.",
  expected: ["UPDATED accountState"],
}));

tryForm("lift a block", "signed in", async () => {
  const userName = unique("blocked");
  const id = await createUser({ userName });
  for (let i = 0; i < 5; i++) await graphql(`mutation { signIn(userName: "${userName}", password: "wrong") { token } }`);
  return { ...onMember(id), button: "Lift the block", message: "The block was lifted.", expected: ["UNBLOCKED"] };
});

tryForm("sign out everywhere", "signed in", async () => ({
  ...onMember(await newMember()),
  button: "Sign out everywhere",
  message: "The user was signed out everywhere.",
  expected: ["SIGNED_OUT"],
  again: { expected: ["SIGNED_OUT", "SIGNED_OUT"] },
}));

tryForm("hand over a link", "signed in", async () => ({
  ...onMember(await newMember()),
  typing: { Name: "Has no mail" },
  mistake: { Name: " " },
  button: "Hand over a password link",
  message: "/choose-password?userid=",
  expected: ["UPDATED friendlyName"],
  change: { typing: { Name: "Still has no mail" }, expected: ["UPDATED friendlyName", "UPDATED friendlyName"] },
}));

tryForm("undo", "signed in", async () => {
  const id = await newMember({ roleIds: ["187a8729-92bc-2932-ac83-15f14724019b"] });
  await update(id, { roleIds: [] });
  return {
    ...onMember(id),
    button: "Undo",
    message: "The change was undone.",
    expected: ["UPDATED roleIds", "UPDATED roleIds"],
    again: { message: "There was nothing left to undo." },
    change: { expected: ["UPDATED roleIds", "UPDATED roleIds", "UPDATED roleIds"] }, // The newest entry is the undo itself.
  };
});

tryForm("delete", "signed in", async () => {
  const id = await newMember();
  return { ...onMember(id), path: `/users/${id}/delete`, button: "Delete", message: "The user was deleted.", expected: ["DELETED"] };
});

async function deletedMember(): Promise<Pick<Form, "path" | "effect">> {
  const id = await newMember();
  await act("deleteUser", id);
  return onMember(id);
}

tryForm("restore", "signed in", async () => ({
  ...(await deletedMember()),
  button: "Restore",
  message: "The user was restored",
  expected: ["DELETED", "RESTORED"],
}));

tryForm("erase", "signed in", async () => {
  const { path, effect } = await deletedMember();
  return { path: `${path}/erase`, effect, button: "Erase for good", message: "The personal data was erased.", expected: ["DELETED", "ERASED"] };
});

tryForm("give many a role", "signed in", async () => {
  const ids = [await newMember(), await newMember()];
  return {
    path: `/users/many?do=add-role&roleId=187a8729-92bc-2932-ac83-15f14724019b&id=${ids.join("&id=")}`,
    button: "Add the role",
    message: "2 members were given the role",
    effect: () => Promise.all(ids.map(changesOf)),
    expected: [["UPDATED roleIds"], ["UPDATED roleIds"]],
    again: { message: "Nothing was changed." },
  };
});

tryForm("erase many", "signed in", async () => {
  const ids = [await newMember(), await newMember()];
  for (const id of ids) await act("deleteUser", id);
  return {
    path: `/users/many?do=erase&id=${ids.join("&id=")}`,
    button: "Erase for good",
    message: "2 members were erased.",
    effect: () => Promise.all(ids.map(changesOf)),
    expected: [["DELETED", "ERASED"], ["DELETED", "ERASED"]],
    again: { message: "Nothing was changed." },
  };
});

async function pastedStudent(): Promise<{ cells: string; effect: () => Promise<number> }> {
  const address = `${unique("pasted")}@example.org`;
  // A club of its own, since a preview is shown again if any member has changed.
  const club = unique("club");
  await graphql(`mutation { createClub(name: "${club}") { __typename } }`);
  return { cells: `Name\tEmail\tClub\n${unique("Student")}\t${address}\t${club}`, effect: () => mailCount(address) };
}

tryForm("paste a table", "signed in", async () => {
  const { cells, effect } = await pastedStudent();
  const [typing, mistake] = [{ "Or paste the cells": cells }, { "Or paste the cells": `"${cells}` }];
  return { path: "/users/sheet", typing, mistake, button: "Show the preview", message: "New members: 1", effect, expected: 0, isKeptAfterSending: true };
});

tryForm("confirm a table", "signed in", async () => {
  const { cells, effect } = await pastedStudent();
  return {
    path: "/users/sheet",
    reach: async (page) => {
      await page.getByLabel("Or paste the cells").fill(cells);
      await press(page, "Show the preview");
      await page.waitForURL(/list=/);
    },
    button: "Save, and invite the new",
    message: "1 member was added.",
    effect,
    expected: 1,
    again: { message: "Unchanged: 1" },
  };
});

async function rolesNamed(name: string): Promise<string[]> {
  const { roles } = await graphql<{ roles: { id: string; name: string }[] }>("{ roles { id name } }");
  return roles.filter((role) => role.name === name).map((role) => role.id);
}

for (const isShared of [true, false]) {
  tryForm(`create ${isShared ? "a shared" : "a club's"} role`, "signed in", async () => {
    const name = unique("role");
    return {
      path: isShared ? "/roles" : `/clubs/${await newClub(unique("Club"))}/roles`,
      typing: { "New role": name },
      mistake: { "New role": "Club Administrator" },
      button: "Create the role",
      message: "Saved.",
      effect: async () => (await rolesNamed(name)).length,
      expected: 1,
      again: { message: "Another role already has this name." },
    };
  });
}

tryForm("rename a club's role", "signed in", async () => {
  const [club, name] = [await newClub(unique("Club")), unique("renamed")];
  const id = await newRole("Tow pilot", club);
  return {
    path: `/clubs/${club}/roles`,
    typing: { "Name of the role": name },
    mistake: { "Name of the role": "Club Administrator" },
    button: "Rename",
    message: "Saved.",
    effect: () => rolesNamed(name),
    expected: [id],
    change: { typing: { "Name of the role": "Tow pilot" }, expected: [] },
  };
});

tryForm("delete a role", "signed in", async () => {
  const name = unique("role");
  const id = await newRole(name, await newClub(unique("Club")));
  return { path: `/roles/${id}/delete`, button: "Delete the role", message: `“${name}” was deleted.`, effect: () => rolesNamed(name), expected: [] };
});

async function clubsNamed(name: string): Promise<string[]> {
  const { clubs } = await graphql<{ clubs: { id: string; name: string }[] }>("{ clubs { id name } }");
  return clubs.filter((club) => club.name === name).map((club) => club.id);
}

tryForm("add a club", "signed in", async () => {
  const name = unique("Club");
  return {
    path: "/clubs",
    typing: { "New club": name },
    mistake: { "New club": "x".repeat(300) },
    button: "Add the club",
    message: "Saved.",
    effect: async () => (await clubsNamed(name)).length,
    expected: 1,
    again: { message: "Another club already has this name." },
  };
});

tryForm("rename a club", "signed in", async () => {
  const [before, after] = [unique("Club"), unique("Renamed")];
  const id = await newClub(before);
  return {
    path: "/clubs",
    within: (page) => page.locator(`form:has([value="${id}"])`),
    typing: { "Name of the club": after },
    mistake: { "Name of the club": "x".repeat(300) },
    button: "Rename",
    message: "Saved.",
    effect: () => clubsNamed(after),
    expected: [id],
    change: { typing: { "Name of the club": before }, effect: () => clubsNamed(before) },
  };
});

tryForm("close a club", "signed in", async () => {
  const name = unique("Club");
  const clubId = await newClub(name);
  const member = await newMember({ clubId });
  return {
    path: `/clubs/${clubId}/close`,
    typing: { "Name of the club": name },
    mistake: { "Name of the club": "Another club" },
    button: "Close the club for good",
    message: `The club “${name}” is closed.`,
    effect: async () => [await changesOf(member), await clubsNamed(name)],
    expected: [["DELETED", "ERASED"], []],
  };
});

tryForm("add a webhook", "signed in", async () => {
  const url = `${api}/${unique("hook")}`; // Nothing is served there, and its trouble does no harm.
  const all = () => graphql<{ webhooks: { url: string }[] }>("{ webhooks { url } }");
  return {
    path: "/webhooks",
    typing: { URL: url },
    mistake: { URL: "no URL" },
    button: "Add the webhook",
    message: "whsec_",
    effect: async () => (await all()).webhooks.filter((hook) => hook.url === url).length,
    expected: 1,
    again: { expected: 2 },
  };
});

tryForm("add an app", "signed in", async () => {
  const name = unique("App");
  const all = () => graphql<{ apps: { name: string; confirmsAccount: boolean }[] }>("{ apps { name confirmsAccount } }");
  return {
    path: "/apps/new",
    typing: {
      Name: name,
      "Addresses after signing in": "https://app.example.org/a\nhttps://app.example.org/b",
      "Address for sign-out notices": "https://app.example.org/out",
      "Confirm the account": false,
    },
    mistake: { "Addresses after signing in": "http://app.example.org/" },
    button: "Add the app",
    message: "fls_secret_",
    effect: async () => (await all()).apps.filter((app) => app.name === name && !app.confirmsAccount).length,
    expected: 1,
    again: { expected: 2 },
  };
});

tryForm("change the password", "signed in", async (visitor) => ({
  path: "/password",
  typing: { "Present password": visitor.password, ...newPassword },
  mistake: { "Present password": "a slip of the finger" },
  button: "Change the password",
  message: "Your password was changed.",
  effect: () => changesOf(visitor.id),
  expected: ["PASSWORD_CHANGED", "PASSWORD_CHANGED"],
  again: { message: "This is not your present password." },
}));

async function sessionsOf(id: string): Promise<{ kind: string; name: string }[]> {
  return (await graphql<{ user: { sessions: { kind: string; name: string }[] } }>(`{ user(id: "${id}") { sessions { kind name } } }`)).user.sessions;
}

/** Runs a mutation in a new session of a user. */
async function actAs<T>(userName: string, password: string): Promise<(mutation: string) => Promise<T>> {
  const { signIn } = await graphql<{ signIn: { token: string } }>(`mutation { signIn(userName: "${userName}", password: "${password}") { token } }`);
  const headers = { "Content-Type": "application/json", Authorization: `Bearer ${signIn.token}` };
  return async (mutation) => {
    const answer = await fetch(`${api}/graphql`, { method: "POST", headers, body: JSON.stringify({ query: `mutation { result: ${mutation} }` }) });
    return ((await answer.json()) as { data: { result: T } }).data.result;
  };
}

async function memberWithPassword(): Promise<{ id: string; userName: string; password: string }> {
  const [userName, password] = [unique("member"), "thermals over the ridge"];
  const id = await createUser({ userName });
  await graphql(`mutation { setPassword(id: "${id}", newPassword: "${password}") { __typename } }`);
  return { id, userName, password };
}

tryForm("make a token", "signed in", async (visitor) => ({
  path: "/token",
  typing: { "What it is for": "Nightly", "It may only read": true, "Present password": visitor.password },
  mistake: { "Present password": "a slip of the finger" },
  button: "Make the token",
  message: "fls_read_",
  effect: async () => (await sessionsOf(visitor.id)).filter(({ kind }) => kind === "API_TOKEN").length,
  expected: 1,
  again: { expected: 2 },
}));

tryForm("end a session", "signed in", async () => {
  const { id, userName, password } = await memberWithPassword();
  await actAs(userName, password);
  return { path: `/users/${id}/security`, button: "End", message: "The session has ended.", effect: () => sessionsOf(id), expected: [] };
});

tryForm("remove a second factor", "signed in", async (visitor) => {
  const { id, userName, password } = await memberWithPassword();
  const run = await actAs<{ secret: string }>(userName, password);
  const { secret } = await run(`beginSecondFactor(password: "${password}") { secret }`);
  await run(`confirmSecondFactor(code: "${codeOf(secret, 0)}") { __typename }`);
  return {
    path: `/users/${id}/second-factor`,
    typing: { "Present password": visitor.password },
    mistake: { "Present password": "a slip of the finger" },
    button: "Remove the second factor",
    message: "The second factor was removed.",
    effect: () => changesOf(id),
    expected: ["PASSWORD_CHANGED", "UPDATED hasSecondFactor", "UPDATED hasSecondFactor"],
  };
});

tryForm("sign in", "public", async (visitor) => ({
  path: `/sign-in?next=/users/${visitor.id}`,
  typing: { "User name": visitor.userName, Password: visitor.password },
  mistake: { Password: "a slip of the finger" },
  button: "Sign in",
  message: visitor.userName,
  effect: () => changesOf(visitor.id),
  expected: ["PASSWORD_CHANGED"],
}));

tryForm("lost password", "public", async (visitor) => ({
  path: "/lost-password",
  typing: { "User name or email": visitor.userName },
  mistake: { "User name or email": "x".repeat(300) },
  button: "Send the link",
  message: "a mail with a link is on its way",
  effect: () => mailCount(`${visitor.userName}@example.org`),
  expected: 1,
  again: { expected: 2 },
}));

const misusePage = (id: string) => `/users/${id}/misuse?since=2020-01-01T00:00:00Z`;

tryForm("take an account back", "signed in", async (visitor) => {
  const id = await newMember();
  return {
    path: misusePage(id),
    typing: { "Your own password": visitor.password },
    mistake: { "Your own password": "a slip of the finger" },
    button: "Take the account back",
    message: "The account is taken back.",
    effect: () => changesOf(id),
    expected: ["PASSWORD_CHANGED"],
    again: { expected: ["PASSWORD_CHANGED", "PASSWORD_CHANGED"] },
  };
});

tryForm("take back a thief's change", "signed in", async () => {
  const { id, userName, password } = await memberWithPassword();
  await (await actAs(userName, password))(`updateUser(id: "${id}", input: { friendlyName: "By the thief" }) { __typename }`);
  return {
    path: misusePage(id),
    button: "Undo",
    message: "1 change was taken back.",
    effect: () => changesOf(id),
    expected: ["PASSWORD_CHANGED", "UPDATED friendlyName", "UPDATED friendlyName"],
    again: { message: "Nothing was changed." },
  };
});

async function invitationOf(id: string): Promise<string> {
  const address = `${unique("invited")}@example.org`;
  await update(id, { notificationEmail: address, emailConfirmed: false });
  await act("inviteUser", id);
  return (await linksMailedTo(address))[0].slice(root.length);
}

tryForm("choose a password", "public", async () => {
  const id = await newMember();
  return {
    path: await invitationOf(id),
    typing: newPassword,
    mistake: { "The same again": "another password" },
    button: "Set the password",
    message: "Your password is set.",
    effect: async () => (await changesOf(id)).slice(1),
    expected: ["PASSWORD_CHANGED"],
  };
});

tryForm("confirm the address", "public", async (visitor) => ({
  path: await invitationOf(visitor.id),
  button: "Confirm the address",
  message: "Your address is confirmed.",
  effect: async () => (await changesOf(visitor.id)).slice(2),
  expected: ["UPDATED emailConfirmed"],
}));

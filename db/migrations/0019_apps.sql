CREATE TABLE apps (
    id              uuid PRIMARY KEY,
    name            text NOT NULL,
    redirect_uris   text[] NOT NULL,
    signed_out_uris text[] NOT NULL,
    -- Null for a public app.
    secret_hash     bytea,
    may_use_api     boolean NOT NULL,
    may_administer  boolean NOT NULL,
    -- What a user needs. Null for nothing.
    club_id         uuid REFERENCES clubs,
    role_id         uuid REFERENCES roles,
    maker_id        uuid NOT NULL REFERENCES users,
    created_at      timestamptz NOT NULL DEFAULT now()
);

-- A sign-in at an app is a row here, and each of its access tokens another one that hangs on it. An older binary takes
-- them all for sign-ins, and so ends them with those. They have a kind of hash under which it finds none.
ALTER TABLE tokens
    ADD COLUMN app_id uuid REFERENCES apps ON DELETE CASCADE,
    ADD COLUMN parent_id uuid REFERENCES tokens (id) ON DELETE CASCADE,
    -- A token without last_used_at is idle since then.
    ADD COLUMN use_recorded_since timestamptz NOT NULL DEFAULT now();
CREATE INDEX tokens_by_app ON tokens (app_id) WHERE app_id IS NOT NULL;
CREATE INDEX tokens_by_parent ON tokens (parent_id) WHERE parent_id IS NOT NULL;

CREATE TABLE app_sign_ins (
    id                 uuid PRIMARY KEY REFERENCES tokens (id) ON DELETE CASCADE,
    -- It stays after its use, so that a second one ends the sign-in.
    code_hash          bytea NOT NULL UNIQUE,
    redirect_uri       text NOT NULL,
    scope              text NOT NULL,
    nonce              text NOT NULL,
    challenge          text NOT NULL,
    auth_time          timestamptz NOT NULL,
    used_second_factor boolean NOT NULL,
    -- The hashes of its refresh tokens: app.Chain.
    chain              jsonb NOT NULL DEFAULT '{}'
);

-- The oldest key that is not retired signs. The next one is published already, so that apps know it when its turn comes.
CREATE TABLE signing_keys (
    number      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id          text NOT NULL,
    -- PKCS #8.
    private_key bytea NOT NULL,
    retired_at  timestamptz
);

-- App.Admits is its twin in Go.
CREATE FUNCTION app_admits(app_id uuid, u users) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT (a.club_id = u.club_id) IS NOT FALSE AND (a.role_id IS NULL OR a.role_id = ANY (u.role_ids)) FROM apps AS a WHERE a.id = app_id
$$;

-- An older binary would leave these until the user is activated again, or gets the club or the role back.
CREATE FUNCTION end_app_sign_ins() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM tokens WHERE user_id = NEW.id AND app_id IS NOT NULL AND (NEW.account_state <> active_state() OR NOT app_admits(app_id, NEW));
    RETURN NULL;
END $$;
CREATE TRIGGER users_end_app_sign_ins AFTER UPDATE OF account_state, club_id, role_ids ON users FOR EACH ROW
    WHEN (NEW.account_state <> OLD.account_state OR NEW.club_id <> OLD.club_id OR NOT NEW.role_ids @> OLD.role_ids)
    EXECUTE FUNCTION end_app_sign_ins();

-- The address that each user has last proved to read. It counts while it is the user's.
CREATE TABLE proved_addresses (
    user_id      uuid PRIMARY KEY REFERENCES users,
    address_hash bytea NOT NULL,
    -- Of email_key, so that two users cannot have one address in two spellings.
    key_hash     bytea NOT NULL UNIQUE
);

-- An older binary finds no token that is for members only: it takes their prefix for a sign-in's, which has another kind of hash.
ALTER TABLE tokens
    ADD COLUMN members_only boolean NOT NULL DEFAULT false,
    -- It is written at most once an hour.
    ADD COLUMN last_used_at timestamptz,
    -- Words from a fixed list, and never the caller's own text.
    ADD COLUMN device text;

-- Whether such a token has handed the link over.
ALTER TABLE codes ADD COLUMN members_only boolean NOT NULL DEFAULT false;

-- The privileged roles and ClubAdministrator. Package account has the twin.
CREATE FUNCTION leading_roles() RETURNS uuid[] LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT privileged_roles() || '92750a21-9bcd-ffff-2343-23b44724019b'::uuid
$$;

-- An older binary would not hold such a link to its token's limit.
CREATE OR REPLACE FUNCTION void_handed_over_codes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.club_id <> OLD.club_id OR NEW.role_ids && privileged_roles() AND NOT OLD.role_ids && privileged_roles() THEN
        DELETE FROM codes WHERE user_id = NEW.id AND purpose = 'HANDED_OVER';
    ELSIF NEW.role_ids && leading_roles() THEN
        DELETE FROM codes WHERE user_id = NEW.id AND members_only;
    END IF;
    RETURN NULL;
END $$;

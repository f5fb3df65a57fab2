-- A role may belong to one club. A deleted role or club keeps its row, because the history names it.
ALTER TABLE clubs ADD COLUMN deleted_at timestamptz;
ALTER TABLE roles ADD COLUMN club_id uuid REFERENCES clubs, ADD COLUMN deleted_at timestamptz;
CREATE INDEX roles_by_club ON roles (club_id) WHERE deleted_at IS NULL;
CREATE INDEX users_deleted_by_club ON users (club_id) WHERE deleted_at IS NOT NULL;

DROP TRIGGER roles_are_permanent ON roles;
CREATE TRIGGER roles_are_permanent BEFORE DELETE OR UPDATE OF id, key, club_id OR TRUNCATE ON roles EXECUTE FUNCTION keep_roles();

-- Whether a club's users can hold the role. account.Role.IsOpenTo is its twin in Go.
CREATE FUNCTION is_open_to(role roles, club uuid) RETURNS boolean LANGUAGE sql IMMUTABLE AS $$
    SELECT role.deleted_at IS NULL AND (role.club_id IS NULL OR role.club_id = club) IS TRUE
$$;

-- The users who hold a role of this club, or a shared one if the club is null. Each part can use an index of its own.
CREATE FUNCTION holders_of(role uuid, club uuid) RETURNS TABLE (id uuid, is_deleted boolean) LANGUAGE sql STABLE AS $$
    SELECT id, false FROM users WHERE role = ANY (role_ids) AND deleted_at IS NULL AND (club IS NULL OR club_id = club)
    UNION ALL
    SELECT id, true FROM users WHERE role = ANY (role_ids) AND deleted_at IS NOT NULL AND (club IS NULL OR club_id = club)
$$;

-- A writer holds the rows of the user's custom roles until it commits, so that none is renamed or deleted meanwhile.
CREATE OR REPLACE FUNCTION look_up_roles() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    known integer;
BEGIN
    PERFORM FROM roles WHERE id = ANY (NEW.role_ids) AND key LIKE 'custom-%' FOR SHARE;
    SELECT count(*), coalesce(left(string_agg(name_key, ', ' ORDER BY array_position(NEW.role_ids, id)), 90), '')
    INTO known, NEW.roles_key FROM roles WHERE id = ANY (NEW.role_ids) AND is_open_to(roles, NEW.club_id);
    IF known <> cardinality(NEW.role_ids) THEN
        RAISE 'a role is unknown, repeated, deleted or of another club'
            USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'users_roles_exist';
    END IF;
    RETURN NEW;
END $$;
DROP TRIGGER users_roles_exist ON users;
CREATE TRIGGER users_roles_exist BEFORE INSERT OR UPDATE OF role_ids, club_id ON users FOR EACH ROW EXECUTE FUNCTION look_up_roles();

-- A rename locks only the role's holders. It does so first, and then sees a rename of their other roles that has ended meanwhile.
CREATE OR REPLACE FUNCTION resort_role_holders() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    holders uuid[] := ARRAY(SELECT id FROM holders_of(NEW.id, NEW.club_id));
BEGIN
    PERFORM FROM users WHERE id = ANY (holders) FOR NO KEY UPDATE;
    UPDATE users SET roles_key = (
        SELECT left(string_agg(roles.name_key, ', ' ORDER BY array_position(role_ids, roles.id)), 90) FROM roles WHERE roles.id = ANY (role_ids)
    ) WHERE id = ANY (holders) AND NEW.id = ANY (role_ids);
    RETURN NULL;
END $$;

-- A foreign key would accept a deleted club or role. These triggers refuse one, also if it is being deleted at that moment.
CREATE FUNCTION refuse_deleted_club() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.club_id IS NULL OR TG_OP = 'UPDATE' AND NEW.club_id = OLD.club_id THEN
        RETURN NEW;
    END IF;
    PERFORM FROM clubs WHERE id = NEW.club_id AND deleted_at IS NULL FOR KEY SHARE;
    IF NOT FOUND THEN
        RAISE 'the club is unknown or deleted' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = TG_TABLE_NAME || '_club_exists';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER users_club_is_not_deleted BEFORE INSERT OR UPDATE OF club_id ON users FOR EACH ROW EXECUTE FUNCTION refuse_deleted_club();
CREATE TRIGGER roles_club_is_not_deleted BEFORE INSERT ON roles FOR EACH ROW EXECUTE FUNCTION refuse_deleted_club();
CREATE TRIGGER apps_club_is_not_deleted BEFORE INSERT OR UPDATE OF club_id ON apps FOR EACH ROW EXECUTE FUNCTION refuse_deleted_club();
CREATE TRIGGER webhooks_club_is_not_deleted BEFORE INSERT ON webhooks FOR EACH ROW EXECUTE FUNCTION refuse_deleted_club();

CREATE FUNCTION look_up_app_role() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM FROM roles WHERE id = NEW.role_id AND is_open_to(roles, NEW.club_id) FOR KEY SHARE;
    IF NOT FOUND THEN
        RAISE 'the role is unknown, deleted or of another club' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'apps_role_exists';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER apps_role_exists BEFORE INSERT OR UPDATE OF role_id, club_id ON apps
    FOR EACH ROW WHEN (NEW.role_id IS NOT NULL) EXECUTE FUNCTION look_up_app_role();

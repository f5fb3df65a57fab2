SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;
CREATE TYPE public.history_action AS ENUM (
    'CREATED',
    'UPDATED',
    'PASSWORD_CHANGED',
    'DELETED'
);
CREATE TYPE public.history_door AS ENUM (
    'GRAPHQL',
    'REST',
    'IMPORT',
    'COMMAND_LINE'
);
CREATE DOMAIN public.offset_time AS text
	CONSTRAINT offset_time_check CHECK ((VALUE ~ '^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,7})?(Z|[+-]\d\d:\d\d)$'::text));
CREATE DOMAIN public.optional_text AS text
	CONSTRAINT optional_text_check CHECK ((VALUE <> ''::text));
CREATE DOMAIN public.required_text AS text NOT NULL
	CONSTRAINT required_text_check CHECK (((btrim(VALUE, ' 	
'::text) <> ''::text) AND (length(VALUE) <= 256)));
CREATE DOMAIN public.short_text AS public.required_text
	CONSTRAINT short_text_check CHECK ((length((VALUE)::text) <= 100));
CREATE FUNCTION public.keep_roles() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE 'roles are permanent, because users and their history name them' USING ERRCODE = 'restrict_violation';
END $$;
CREATE FUNCTION public.keep_system_administrator() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('flsusers system administrators'));
    IF NOT EXISTS (SELECT FROM active_system_administrators) THEN
        RAISE 'the last active system administrator must stay'
            USING ERRCODE = 'check_violation', CONSTRAINT = 'users_keep_system_administrator';
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.look_up_roles() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    known integer;
BEGIN
    SELECT count(*), coalesce(left(string_agg(name_key, ', ' ORDER BY array_position(NEW.role_ids, id)), 90), '')
    INTO known, NEW.roles_key FROM roles WHERE id = ANY (NEW.role_ids);
    IF known <> cardinality(NEW.role_ids) THEN
        RAISE 'a role is unknown or repeated' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'users_roles_exist';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.state_name_key(state integer) RETURNS text
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state WHEN 1 THEN 'aktiv' WHEN 2 THEN 'gesperrt' WHEN 10 THEN 'deaktiviert' ELSE '' END
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.users (
    id uuid NOT NULL,
    club_id uuid NOT NULL,
    user_name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C",
    friendly_name public.short_text,
    friendly_key text NOT NULL COLLATE pg_catalog."C",
    notification_email public.required_text,
    email_key text NOT NULL COLLATE pg_catalog."C",
    person_id uuid,
    remarks public.optional_text,
    role_ids uuid[] NOT NULL,
    roles_key text NOT NULL COLLATE pg_catalog."C",
    account_state integer NOT NULL,
    last_password_change_on public.offset_time,
    force_password_change_next_logon boolean NOT NULL,
    email_confirmed boolean NOT NULL,
    language_id integer NOT NULL,
    password_hash public.optional_text,
    password_version integer DEFAULT 1 NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    deleted_at timestamp with time zone
)
WITH (fillfactor='85');
CREATE VIEW public.active_system_administrators AS
 SELECT users.id
   FROM public.users
  WHERE ((users.deleted_at IS NULL) AND (users.account_state = 1) AND ('56352545-2454-3453-2343-c74244653451'::uuid = ANY (users.role_ids)));
CREATE TABLE public.clubs (
    id uuid NOT NULL,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.installation (
    only_row boolean DEFAULT true NOT NULL,
    demo boolean DEFAULT false NOT NULL,
    CONSTRAINT installation_only_row_check CHECK (only_row)
);
CREATE TABLE public.password_attempts (
    name_hash bytea NOT NULL,
    attempts integer NOT NULL,
    last_at timestamp with time zone NOT NULL
);
CREATE TABLE public.roles (
    id uuid NOT NULL,
    key public.required_text,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.schema_migrations (
    version integer NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.tokens (
    hash bytea NOT NULL,
    user_id uuid NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT tokens_hash_check CHECK ((length(hash) = 32))
);
CREATE TABLE public.user_history (
    user_id uuid NOT NULL,
    version integer NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    xid xid8 DEFAULT pg_current_xact_id() NOT NULL,
    action public.history_action NOT NULL,
    door public.history_door NOT NULL,
    actor_id uuid,
    fields jsonb NOT NULL
);
INSERT INTO public.clubs VALUES ('8e290e99-b267-430c-a98d-9f61a5a99cad', 'Demo Gliding Club', 'demo gliding club');
INSERT INTO public.clubs VALUES ('c1000000-0000-4000-8000-000000000002', 'Other Gliding Club', 'other gliding club');
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000001', 'Segelfluggruppe Süd', 'segelfluggruppe süd');
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000002', 'Club de vol à voile', 'club de vol à voile');
INSERT INTO public.installation VALUES (true, true);
INSERT INTO public.password_attempts VALUES ('\x6973dddd3ef9cb6a2932702f31777faad9c9bf3124d147a84f31aadb6d139546', 5, 'infinity');
INSERT INTO public.roles VALUES ('56352545-2454-3453-2343-c74244653451', 'SystemAdministrator', 'System Administrator', 'system administrator');
INSERT INTO public.roles VALUES ('92750a21-9bcd-ffff-2343-23b44724019b', 'ClubAdministrator', 'Vereins-Administrator', 'vereins-administrator');
INSERT INTO public.roles VALUES ('187a8729-92bc-2932-ac83-15f14724019b', 'FlightOperator', 'Segelflugleiter', 'segelflugleiter');
INSERT INTO public.roles VALUES ('7b1ea495-c1c2-49ec-8859-93c5817704a8', 'WorkflowExecutor', 'Workflow Executor', 'workflow executor');
INSERT INTO public.roles VALUES ('02ae20ad-c15d-4e1c-b9f6-96c36d633cda', 'SampleRole1', 'Sample Role 1', 'sample role 1');
INSERT INTO public.roles VALUES ('ac7d434e-18ee-4e64-8f0c-f577e3d822f8', 'SampleRole2', 'Sample Role 2', 'sample role 2');
INSERT INTO public.roles VALUES ('33333333-cccc-4ccc-8ccc-000000000001', 'WinchOperator', 'Windenführer', 'windenführer');
INSERT INTO public.schema_migrations VALUES (1, '2026-12-20 02:52:29.73859+00');
INSERT INTO public.tokens VALUES ('\x2a97516c354b68848cdbd8f54a226a0a55b21ed138e207ad6c5cbb9c00aa5aea', 'de000000-0000-4000-8000-000000000001', 'infinity');
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 1, '2026-12-20 02:52:29.900352+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "sample string 3", "field": "friendlyName", "before": null}, {"after": "sample string 4", "field": "notificationEmail", "before": null}, {"after": "5ea5138f-67a3-4204-a562-40a0f483fc02", "field": "personId", "before": null}, {"after": "sample string 5", "field": "remarks", "before": null}, {"after": "sample string 6", "field": "userName", "before": null}, {"after": ["02ae20ad-c15d-4e1c-b9f6-96c36d633cda", "ac7d434e-18ee-4e64-8f0c-f577e3d822f8"], "field": "roleIds", "before": null}, {"after": 7, "field": "accountState", "before": null}, {"after": "2026-05-03T00:21:28.443023+02:00", "field": "lastPasswordChangeOn", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 10, "field": "languageId", "before": null}]');
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000001', 1, '2026-12-20 02:52:29.900726+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "System Administrator", "field": "friendlyName", "before": null}, {"after": "admin@example.org", "field": "notificationEmail", "before": null}, {"after": "admin", "field": "userName", "before": null}, {"after": ["56352545-2454-3453-2343-c74244653451"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]');
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000002', 1, '2026-12-20 02:52:29.900732+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Club Administrator", "field": "friendlyName", "before": null}, {"after": "clubadmin@example.org", "field": "notificationEmail", "before": null}, {"after": "clubadmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]');
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 1, '2026-12-20 02:52:29.900735+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Pilot", "field": "friendlyName", "before": null}, {"after": "pilot@example.org", "field": "notificationEmail", "before": null}, {"after": "pilot", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]');
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 1, '2026-12-20 02:52:29.900738+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Other Club Administrator", "field": "friendlyName", "before": null}, {"after": "otheradmin@example.org", "field": "notificationEmail", "before": null}, {"after": "otheradmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]');
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', 1, '2026-12-20 02:52:30.0727+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000002", "field": "clubId", "before": null}, {"after": "Élève pilote", "field": "friendlyName", "before": null}, {"after": "student@example.org", "field": "notificationEmail", "before": null}, {"after": "élève", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 2, "field": "accountState", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 2, "field": "languageId", "before": null}]');
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', 1, '2026-12-20 02:52:30.072964+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000001", "field": "clubId", "before": null}, {"after": "Präsident Süd", "field": "friendlyName", "before": null}, {"after": "board@example.org", "field": "notificationEmail", "before": null}, {"after": "44444444-dddd-4ddd-8ddd-000000000001", "field": "personId", "before": null}, {"after": "Winch, tow; 20 €", "field": "remarks", "before": null}, {"after": "präsident", "field": "userName", "before": null}, {"after": ["33333333-cccc-4ccc-8ccc-000000000001", "92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": "2017-01-15T11:20:05.0355449Z", "field": "lastPasswordChangeOn", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]');
INSERT INTO public.user_history VALUES ('dfa8d333-98f5-464e-977b-c8746e5e2f69', 1, '2026-12-20 02:52:30.083541+00', '730', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Straße 🛩", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "Ärger", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]');
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 2, '2026-12-20 02:52:30.09011+00', '731', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "personId", "before": "5ea5138f-67a3-4204-a562-40a0f483fc02"}, {"after": "two\r\nlines\u001b", "field": "remarks", "before": "sample string 5"}, {"after": "0001-01-01T00:00:00.0000001-05:30", "field": "lastPasswordChangeOn", "before": "2026-05-03T00:21:28.443023+02:00"}]');
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 2, '2026-12-20 02:52:30.189346+00', '732', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2026-12-20T02:52:30.187948Z", "field": "lastPasswordChangeOn", "before": null}]');
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 2, '2026-12-20 02:52:30.194545+00', '733', 'DELETED', 'REST', 'de000000-0000-4000-8000-000000000001', '[]');
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000001', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'admin', 'admin', 'System Administrator', 'system administrator', 'admin@example.org', 'admin@example.org', NULL, NULL, '{56352545-2454-3453-2343-c74244653451}', 'system administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$IFtatLnI0f7N7AZ9u5WrGQ$0N/nIEMTSjd9rShUFwzYDzccWtgnJsH2YmVTtGSE7dw', 1, 1, '2026-12-20 02:52:29.802483+00', '2026-12-20 02:52:29.802483+00', NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000002', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'clubadmin', 'clubadmin', 'Club Administrator', 'club administrator', 'clubadmin@example.org', 'clubadmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$IFtatLnI0f7N7AZ9u5WrGQ$0N/nIEMTSjd9rShUFwzYDzccWtgnJsH2YmVTtGSE7dw', 1, 1, '2026-12-20 02:52:29.802483+00', '2026-12-20 02:52:29.802483+00', NULL);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', '11111111-aaaa-4aaa-8aaa-000000000002', 'élève', 'élève', 'Élève pilote', 'élève pilote', 'student@example.org', 'student@example.org', NULL, NULL, '{}', '', 2, NULL, true, false, 2, NULL, 1, 1, '2016-11-23 09:30:00+00', '2026-12-20 02:52:30.048869+00', NULL);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', '11111111-aaaa-4aaa-8aaa-000000000001', 'präsident', 'präsident', 'Präsident Süd', 'präsident süd', 'board@example.org', 'board@example.org', '44444444-dddd-4ddd-8ddd-000000000001', 'Winch, tow; 20 €', '{33333333-cccc-4ccc-8ccc-000000000001,92750a21-9bcd-ffff-2343-23b44724019b}', 'windenführer, vereins-administrator', 1, '2017-01-15T11:20:05.0355449Z', false, true, 1, 'AAABAgMEBQYHCAkKCwwNDg93J2N3DDfS0DCky1XVAGhWACbN4DJkK15Zho+xT39VOw==', 1, 1, '2016-03-04 08:00:00+00', '2026-12-20 02:52:30.048869+00', NULL);
INSERT INTO public.users VALUES ('dfa8d333-98f5-464e-977b-c8746e5e2f69', 'c1000000-0000-4000-8000-000000000002', 'Ärger', 'ärger', 'Straße 🛩', 'strasse 🛩', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 1, '2026-12-20 02:52:30.082444+00', '2026-12-20 02:52:30.082444+00', NULL);
INSERT INTO public.users VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'sample string 6', 'sample string 6', 'sample string 3', 'sample string 3', 'sample string 4', 'sample string 4', NULL, 'two
lines', '{02ae20ad-c15d-4e1c-b9f6-96c36d633cda,ac7d434e-18ee-4e64-8f0c-f577e3d822f8}', 'sample role 1, sample role 2', 7, '0001-01-01T00:00:00.0000001-05:30', true, true, 10, NULL, 1, 2, '2026-12-20 02:52:29.802483+00', '2026-12-20 02:52:30.09011+00', NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000003', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'pilot', 'pilot', 'Pilot', 'pilot', 'pilot@example.org', 'pilot@example.org', NULL, NULL, '{}', '', 1, '2026-12-20T02:52:30.187948Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$LuTLk7W3SYhaR2uI6BQ8qg$8B37lwAI0Gs0k5M3DFSv19QZR4sKhvys5oizhY07Pec', 2, 2, '2026-12-20 02:52:29.802483+00', '2026-12-20 02:52:30.189346+00', NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000004', 'c1000000-0000-4000-8000-000000000002', 'otheradmin', 'otheradmin', 'Other Club Administrator', 'other club administrator', 'otheradmin@example.org', 'otheradmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, NULL, 1, 2, '2026-12-20 02:52:29.802483+00', '2026-12-20 02:52:30.194545+00', '2026-12-20 02:52:30.193467+00');
ALTER TABLE ONLY public.clubs
    ADD CONSTRAINT clubs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.password_attempts
    ADD CONSTRAINT password_attempts_pkey PRIMARY KEY (name_hash);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_key_key UNIQUE (key);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.schema_migrations
    ADD CONSTRAINT schema_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.user_history
    ADD CONSTRAINT user_history_pkey PRIMARY KEY (user_id, version);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
CREATE INDEX clubs_by_name ON public.clubs USING btree (name_key);
CREATE INDEX tokens_by_user ON public.tokens USING btree (user_id);
CREATE INDEX user_history_feed ON public.user_history USING btree (xid, user_id);
CREATE INDEX users_by_club ON public.users USING btree (club_id, name_key) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_email ON public.users USING btree (email_key) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_friendly_name ON public.users USING btree (friendly_key) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_roles ON public.users USING btree (roles_key, name_key) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_state ON public.users USING btree (public.state_name_key(account_state), name_key) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX users_name_free ON public.users USING btree (name_key) WHERE (deleted_at IS NULL);
CREATE INDEX users_search ON public.users USING gin (name_key public.gin_trgm_ops, friendly_key public.gin_trgm_ops, email_key public.gin_trgm_ops);
CREATE INDEX users_system_administrators ON public.users USING btree (id) WHERE ((deleted_at IS NULL) AND (account_state = 1) AND ('56352545-2454-3453-2343-c74244653451'::uuid = ANY (role_ids)));
CREATE TRIGGER roles_are_permanent BEFORE DELETE OR UPDATE OF id, name_key OR TRUNCATE ON public.roles FOR EACH STATEMENT EXECUTE FUNCTION public.keep_roles();
CREATE TRIGGER users_keep_system_administrator AFTER DELETE OR UPDATE OF role_ids, account_state, deleted_at ON public.users FOR EACH ROW WHEN (((old.deleted_at IS NULL) AND (old.account_state = 1) AND ('56352545-2454-3453-2343-c74244653451'::uuid = ANY (old.role_ids)))) EXECUTE FUNCTION public.keep_system_administrator();
CREATE TRIGGER users_roles_exist BEFORE INSERT OR UPDATE OF role_ids ON public.users FOR EACH ROW EXECUTE FUNCTION public.look_up_roles();
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.user_history
    ADD CONSTRAINT user_history_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_club_exists FOREIGN KEY (club_id) REFERENCES public.clubs(id);

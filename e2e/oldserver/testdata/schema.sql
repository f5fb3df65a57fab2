-- The old database's tables, as far as signing in touches them. The collation OLD and the checks stand in for SQL Server's collation and lengths.
CREATE TABLE Clubs (ClubId GUID PRIMARY KEY);
CREATE TABLE Persons (PersonId GUID PRIMARY KEY);
CREATE TABLE Languages (LanguageId INT PRIMARY KEY);
CREATE TABLE UserAccountStates (UserAccountStateId INT PRIMARY KEY);
CREATE TABLE Roles (RoleId GUID PRIMARY KEY, RoleApplicationKeyString TEXT NOT NULL);
CREATE TABLE Users (
    UserId GUID NOT NULL PRIMARY KEY,
    ClubId GUID NOT NULL REFERENCES Clubs,
    Username TEXT NOT NULL COLLATE OLD CHECK (length(Username) <= 256),
    FriendlyName TEXT NOT NULL CHECK (length(FriendlyName) <= 100),
    NotificationEmail TEXT NOT NULL CHECK (length(NotificationEmail) <= 256),
    EmailConfirmed BIT NOT NULL,
    PasswordHash TEXT,
    SecurityStamp TEXT,
    PersonId GUID REFERENCES Persons,
    Remarks TEXT CHECK (length(Remarks) <= 250),
    PhoneNumberConfirmed BIT NOT NULL,
    TwoFactorEnabled BIT NOT NULL,
    LockoutEnabled BIT NOT NULL,
    AccessFailedCount INT NOT NULL,
    AccountState INT NOT NULL REFERENCES UserAccountStates,
    ForcePasswordChangeNextLogon BIT NOT NULL,
    LanguageId INT NOT NULL REFERENCES Languages,
    CreatedOn DATETIME NOT NULL,
    CreatedByUserId GUID NOT NULL,
    DeletedOn DATETIME,
    OwnerId GUID NOT NULL,
    OwnershipType INT NOT NULL,
    IsDeleted BIT NOT NULL
);
-- In SQL Server, two nulls are equal here.
CREATE UNIQUE INDEX UniqueName ON Users (Username, coalesce(DeletedOn, ''));
CREATE TABLE UserRoles (UserId GUID NOT NULL REFERENCES Users, RoleId GUID NOT NULL REFERENCES Roles, PRIMARY KEY (UserId, RoleId));

-- Mono's driver cannot turn SQLite's foreign keys on, so triggers hold them.
CREATE TRIGGER KeysOfInserts AFTER INSERT ON Users WHEN EXISTS (SELECT 1 FROM BrokenKeys) BEGIN SELECT RAISE(ABORT, 'foreign key'); END;
CREATE TRIGGER KeysOfUpdates AFTER UPDATE ON Users WHEN EXISTS (SELECT 1 FROM BrokenKeys) BEGIN SELECT RAISE(ABORT, 'foreign key'); END;
CREATE TRIGGER KeysOfRoles AFTER INSERT ON UserRoles WHEN EXISTS (SELECT 1 FROM BrokenKeys) BEGIN SELECT RAISE(ABORT, 'foreign key'); END;
CREATE VIEW BrokenKeys AS
    SELECT UserId FROM Users
    WHERE ClubId NOT IN Clubs OR PersonId NOT IN Persons OR LanguageId NOT IN Languages OR AccountState NOT IN UserAccountStates
    UNION ALL SELECT UserId FROM UserRoles WHERE UserId NOT IN (SELECT UserId FROM Users) OR RoleId NOT IN (SELECT RoleId FROM Roles);

INSERT INTO Languages VALUES (1);
INSERT INTO UserAccountStates VALUES (1), (2), (10);
INSERT INTO Clubs VALUES ('8e290e99-b267-430c-a98d-9f61a5a99cad');
INSERT INTO Persons VALUES ('5ea5138f-67a3-4204-a562-40a0f483fc02');
INSERT INTO Roles VALUES
    ('92750a21-9bcd-ffff-2343-23b44724019b', 'ClubAdministrator'),
    ('187a8729-92bc-2932-ac83-15f14724019b', 'FlightOperator'),
    ('9f3c1111-2222-4333-8444-555555555555', 'WorkflowExecutor');

CREATE TABLE Writes (Count INT NOT NULL);
INSERT INTO Writes VALUES (0);
CREATE TRIGGER CountInserts AFTER INSERT ON Users BEGIN UPDATE Writes SET Count = Count + 1; END;
CREATE TRIGGER CountUpdates AFTER UPDATE ON Users BEGIN UPDATE Writes SET Count = Count + 1; END;

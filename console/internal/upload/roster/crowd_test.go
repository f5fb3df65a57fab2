package roster

import (
	"fmt"
	"slices"
	"testing"
)

// crowdOf has one name and one address for all. Each has a user name, and the first numbered have a number.
func crowdOf(count, numbered int) []Person {
	people := make([]Person, count)
	for i := range people {
		people[i] = Person{Name: "Anna Muster", Email: "club@example.org", UserName: fmt.Sprint("user", i)}
		if i < numbered {
			people[i].Number = fmt.Sprint(i)
		}
	}
	return people
}

func TestARowIsComparedWithOnlySomeOfACrowd(t *testing.T) {
	t.Parallel()
	members := traitsOf(crowdOf(1000, 0))
	if near := newIndex(members, make([]bool, len(members))).near(members[999]); len(near) != crowd+1 {
		t.Errorf("compared with %d", len(near))
	}
}

func TestACrowdHidesNobodyWhoCanBeToldApart(t *testing.T) {
	t.Parallel()
	members := crowdOf(300, 298)
	members[200].Name = "Ben Beispiel"
	rows := []Person{
		{Name: "Anna Muster", Email: "club@example.org", Number: "250", UserName: "user250"},
		{Name: "Anna Muster", Email: "club@example.org", UserName: "user260"},
		{Name: "Ben Beispiel", Email: "club@example.org"},
		{Name: "Anna Muster", Email: "club@example.org", Number: "new", UserName: "another"},
	}
	found := Find(rows, members)
	got := []int{found[0].Member, found[1].Member, found[2].Member, found[3].Member}
	if !slices.Equal(got, []int{250, 260, 200, -1}) || !slices.Equal(found[3].Candidates, []int{298, 299}) {
		t.Errorf("got %+v", found)
	}
}

func TestProposalsCountOnWhereTheLastHasStopped(t *testing.T) {
	t.Parallel()
	taken := UserNames{}
	for _, name := range []string{"Anna.Muster", "anna.muster2", "anna.muster3", "ANNA.MUSTER5"} {
		taken.Reserve(name)
	}
	var got []string
	for range 3 {
		got = append(got, taken.Propose(Person{Name: "Anna Muster"}, 0))
	}
	if !slices.Equal(got, []string{"anna.muster4", "anna.muster6", "anna.muster7"}) || taken["anna.muster2"] != 8 {
		t.Errorf("got %v, and the next would start from %d", got, taken["anna.muster2"])
	}
}

% The smallest document on which a subprofile's logic and SD-3002's arithmetic disagree.
%
% This takes the place of kodak_match in kodak.lp, for one subprofile's descriptor_card facts.
% It needs real answer sets, so only clingo runs it.

% Make up a document from the subprofile's own descriptors.
{ has(Descriptor, Sub) } :- descriptor_card(_, Descriptor, Sub, _).

kodak_match(Profile, made_up, Descriptor, Sub, Value) :-
    descriptor_card(Profile, Descriptor, Sub, Value), has(Descriptor, Sub).
kodak_match(Profile, made_up, Descriptor, any, Value) :-
    descriptor_card(Profile, Descriptor, any, Value), has(Descriptor, _).

selected_by(logic) :- by_logic(_, made_up).
selected_by(arithmetic) :- by_arithmetic(_, made_up).
:- #count { Way : selected_by(Way) } != 1.

#minimize { 1, Descriptor, Sub : has(Descriptor, Sub) }.

% Descriptors that stand once, in one group, are interchangeable: take them in order.
once(Descriptor, Sub, Value) :-
    descriptor_card(_, Descriptor, Sub, Value),
    #count { S, V : descriptor_card(_, Descriptor, S, V) } = 1.
:- once(First, Sub, Value), once(Later, LaterSub, Value), First < Later,
   has(Later, LaterSub), not has(First, Sub).

#show has/2.
#show selected_by/1.
#show control_sum/3.
